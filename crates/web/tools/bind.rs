//! Writes the JavaScript that calls a WebAssembly module: `bind MODULE.wasm FOLDER`. This is what the `wasm-bindgen`
//! command does, but built here it is always of the version that the module was made with.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).web(true)?.omit_default_module_path(true).typescript(true).remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
