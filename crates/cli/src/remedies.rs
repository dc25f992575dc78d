//! The library's errors name no flags. They say which settings would get past them, and the flags are added here.

use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, ErrorKind, Warning};

/// `error`, naming the flag for each of its settings.
pub(crate) fn with_flags(error: &Error) -> Error {
    error.settings().iter().fold(error.clone().without_settings(), |error, &setting| with_flag(error, setting))
}

/// `warning`, naming the flag for its setting.
pub(crate) fn warning_with_flag(warning: Warning) -> Warning {
    let Some(setting) = warning.setting() else { return warning };
    let advice = with_flag(Error::new(ErrorKind::Usage, warning.message()).with_help(warning.help()), setting);
    Warning::new(warning.span(), advice.message(), advice.help().unwrap_or_default())
}

fn with_flag(error: Error, setting: Setting) -> Error {
    let (message, help) = (error.message().to_owned(), error.help().unwrap_or_default().to_owned());
    // The message of a limit ends by naming it in brackets.
    let raised_by = |flag| format!("{}; raise it with `{flag}`)", message.trim_end_matches(')'));
    match setting {
        Setting::Fuel => error.reworded(raised_by("--fuel N|unlimited")),
        Setting::Depth => error.reworded(raised_by("--max-depth N")),
        Setting::Memory => error.reworded(raised_by("--max-memory MIB")),
        Setting::Bits => error.reworded(raised_by("--max-bits N")),
        Setting::Size => error.reworded(raised_by("--max-size N")),
        Setting::BelowZero => error.reworded(message + "; `--minus zero` stops at 0, and `--minus int` has integers"),
        Setting::NegativeLiteral => error.reworded(message + "; a negative literal needs `--minus int`"),
        Setting::Engine(engine) => error.reworded(format!("{message} (`--engine {engine}`)")),
        Setting::Semantics(option, value) => error.with_help(format!("{help} (`--{option} {value}`)")),
        Setting::Stage(stage) => {
            error.with_help(format!("use `--stage {stage}`, or leave `--stage` out to have it chosen"))
        }
        Setting::Plai => error.with_help(help + ", unless you give `--from plai`"),
        Setting::Letters => error.with_help(help + " (`--letters`)"),
        Setting::Only => error.with_help(help + "; `--only` names constructors"),
        Setting::Send => error.with_help(help + "; `--send` chooses the notation, and `rungs gen` shows such terms"),
    }
}
