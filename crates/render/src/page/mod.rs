//! One web page that shows everything about a run. The page computes nothing: it draws what was recorded here. The
//! playground draws the same record with the same scripts, and `record.d.ts` gives its shape.

mod captions;
mod heap;
pub mod problem;
pub mod record;
mod recording;

use rungs_core::Options;
use rungs_engines::Program;
use serde_json::json;

use crate::View;

/// Each module comes after those that it imports.
const SCRIPTS: [&str; 10] = [
    include_str!("dom.js"),
    include_str!("picture.js"),
    include_str!("diagram.js"),
    include_str!("stack.js"),
    include_str!("proofs.js"),
    include_str!("substitution.js"),
    include_str!("verdict.js"),
    include_str!("controls.js"),
    include_str!("stepper.js"),
    include_str!("page.js"),
];

/// A self-contained HTML page about `program`, which was read from `source` and is called `name`.
///
/// ```
/// use rungs_engines::{Options, Program};
///
/// let source = "1 + 2 -- </script>";
/// let page = rungs_render::page(&Program::new(source.parse()?, None)?, "sum", source, &Options::new());
/// assert!(page.starts_with("<!doctype html>") && !page.contains("-- </script>"));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn page(program: &Program, name: &str, source: &str, options: &Options) -> String {
    page_in(View::default(), program, name, source, options)
}

/// [`page`], in a [`View`].
pub fn page_in(view: View, program: &Program, name: &str, source: &str, options: &Options) -> String {
    let shown = record::shown(source);
    let data = json!({
        "name": name,
        "source": shown,
        "typing": record::typing(program, source, options),
        "run": record::run(view, program, source, options),
    });
    // With no `<` in it, no text of the user's can end the script element.
    let data = data.to_string().replace('<', "\\u003c");
    // Joined into one module, the scripts need no imports.
    let script: Vec<_> = SCRIPTS.iter().flat_map(|it| it.lines()).filter(|it| !it.starts_with("import ")).collect();
    include_str!("page.html")
        .replace("<!--VIEWS-->", include_str!("views.html"))
        .replace("/*STYLE*/", include_str!("views.css"))
        .replace("/*SCRIPT*/", &script.join("\n"))
        .replacen("/*DATA*/", &data, 1)
}
