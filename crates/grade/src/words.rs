//! The words of an identifier, in whichever case it is written.

/// `IsZeroX'`, `is_zero_x` and `is-zero-x?` as `is`, `zero` and `x`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (characters, mut words) = (name.chars().collect::<Vec<_>>(), Vec::<String>::new());
    let is_symbolic = !name.contains(char::is_alphanumeric);
    let mut starts_a_word = true;
    for (index, character) in characters.iter().enumerate() {
        if !is_symbolic && !character.is_alphanumeric() {
            starts_a_word = true;
            continue;
        }
        let is_within_capitals = index > 0
            && characters[index - 1].is_uppercase()
            && characters.get(index + 1).is_none_or(|next| !next.is_lowercase());
        match words.last_mut() {
            Some(word) if !starts_a_word && (!character.is_uppercase() || is_within_capitals) => {
                word.extend(character.to_lowercase());
            }
            _ => words.push(character.to_lowercase().collect()),
        }
        starts_a_word = false;
    }
    words
}

/// Whether some word of `name` starts with one of `starts`, which are parted by spaces.
pub(crate) fn says(name: &str, starts: &str) -> bool {
    words(name).iter().any(|word| starts.split(' ').any(|start| word.starts_with(start)))
}

#[test]
fn every_case_gives_the_same_words() {
    for name in ["IsZeroX'", "is_zero_x", "is-zero-x?", "ISZeroX"] {
        assert_eq!(words(name), ["is", "zero", "x"]);
    }
    assert_eq!(words(":+:"), [":+:"]);
}
