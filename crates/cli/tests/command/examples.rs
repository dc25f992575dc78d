//! Each example program says what it gives, and lies in the folder of its stage.

use rungs_engines::Engine;
use rungs_syntax::Stage;

use crate::{files, root, rungs};

#[test]
fn every_stage_has_examples_that_give_what_they_say_on_every_engine() {
    for stage in Stage::ALL {
        let paths = files(&root().join("examples").join(stage.name()), "rung");
        assert!(!paths.is_empty(), "{stage} has no example");
        for path in paths {
            let text = std::fs::read_to_string(&path).unwrap();
            let promised = text.lines().find_map(|line| line.strip_prefix("-- gives: ")).unwrap();
            for engine in Engine::built() {
                let json = rungs(&["run", "--json", "--engine", engine.name(), path.to_str().unwrap()]).json();
                assert_eq!([&json["value"], &json["stage"]], [promised, stage.name()], "{path:?} on {engine}");
            }
        }
    }
}
