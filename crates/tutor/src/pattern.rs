//! Filling the holes of a pattern. A hole is filled the same way wherever it stands, and no two are filled alike.
//!
//! | hole | is filled with |
//! |---|---|
//! | `$1` to `$5` | a number from 2 to 9 |
//! | `$big` | a number from 10 to 20, from which any of those can be taken |
//! | `$x`, `$y`, `$z` | a name for a number |
//! | `$f`, `$g` | a name for a function |
//! | `$r`, `$s` | a name for a cell |
//! | `$+` | `+` or `*` |
//! | `$true`, `$false` | a comparison with that value |

use rungs_programs::internal::Dice;

/// The names of each row go together, so that a program reads as if one person chose them.
const NAMES: [[&str; 3]; 4] = [["x", "y", "z"], ["a", "b", "c"], ["n", "m", "k"], ["y", "x", "w"]];
const FUNCTIONS: [[&str; 2]; 3] = [["f", "g"], ["g", "h"], ["h", "f"]];
const CELLS: [[&str; 2]; 3] = [["r", "s"], ["p", "q"], ["u", "v"]];

/// What each hole stands for.
pub(crate) struct Filling(Vec<(&'static str, String)>);

impl Filling {
    pub(crate) fn new(dice: &mut Dice) -> Filling {
        let mut holes = Vec::new();
        // These come first, since `$f` is how `$false` starts.
        let (less, more) = (1 + dice.below(4), 5 + dice.below(5));
        holes.push(("$true", format!("{less} <= {more}")));
        holes.push(("$false", format!("{more} <= {less}")));
        holes.push(("$big", (10 + dice.below(11)).to_string()));
        holes.push(("$+", ["+", "*"][dice.below(2)].into()));
        let mut numbers = Vec::from_iter(2..=9);
        for hole in ["$1", "$2", "$3", "$4", "$5"] {
            holes.push((hole, numbers.swap_remove(dice.below(numbers.len())).to_string()));
        }
        holes.extend(["$x", "$y", "$z"].into_iter().zip(NAMES[dice.below(NAMES.len())].map(String::from)));
        holes.extend(["$f", "$g"].into_iter().zip(FUNCTIONS[dice.below(FUNCTIONS.len())].map(String::from)));
        holes.extend(["$r", "$s"].into_iter().zip(CELLS[dice.below(CELLS.len())].map(String::from)));
        Filling(holes)
    }

    pub(crate) fn fill(&self, pattern: &str) -> String {
        self.0.iter().fold(pattern.into(), |text, (hole, filler)| text.replace(hole, filler))
    }
}
