//! The lines of `mistakes.txt`.

#![allow(dead_code, reason = "the build script and the test each use a part")]

pub(crate) struct Planted {
    /// As in `bae::subst`.
    pub(crate) place: &'static str,
    pub(crate) exercise: usize,
    pub(crate) names: Vec<&'static str>,
    pub(crate) says: &'static str,
    pub(crate) code: &'static str,
}

pub(crate) fn all() -> Vec<Planted> {
    let mut all = Vec::new();
    for line in include_str!("mistakes.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let fields: Vec<_> = line.splitn(4, " | ").collect();
        let (names, says) = fields[2].split_once(" says:").unwrap_or((fields[2], ""));
        let (exercise, names) = (fields[1].parse().unwrap(), names.split(' ').collect());
        all.push(Planted { place: fields[0], exercise, names, says, code: fields[3] });
    }
    all
}
