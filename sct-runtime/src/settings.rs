//! The environment variables, read once.

use std::env;
use std::ffi::OsString;

use once_cell::sync::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// `TERMINATING`
    pub(crate) enabled: bool,
    /// `TERMINATING_GRACE`
    pub(crate) grace: Option<u64>,
}

impl Settings {
    /// The settings of this process.
    ///
    /// # Panics
    ///
    /// On every call, if a variable has a bad value.
    pub(crate) fn get() -> Self {
        static SETTINGS: OnceCell<Result<Settings, String>> = OnceCell::new();
        let read = || Self::parse(env::var_os("TERMINATING"), env::var_os("TERMINATING_GRACE"));
        match SETTINGS.get_or_init(read) {
            Ok(settings) => *settings,
            Err(message) => panic!("{message}"),
        }
    }

    fn parse(switch: Option<OsString>, grace: Option<OsString>) -> Result<Self, String> {
        let enabled = match switch {
            None => true,
            Some(value) if value == "on" => true,
            Some(value) if value == "off" => false,
            Some(value) => return Err(format!("TERMINATING is {value:?}; use `on` or `off`")),
        };
        let parse_grace = |value: OsString| {
            let number = value.to_str().and_then(|text| text.parse().ok());
            number.ok_or_else(|| {
                format!(
                    "TERMINATING_GRACE is {value:?}; \
                     use a whole number of calls or iterations, such as 100000"
                )
            })
        };
        let grace = grace.map(parse_grace).transpose()?;
        Ok(Self { enabled, grace })
    }
}

#[cfg(test)]
mod tests {
    use super::Settings;

    fn parse(switch: Option<&str>, grace: Option<&str>) -> Result<(bool, Option<u64>), String> {
        let settings = Settings::parse(switch.map(Into::into), grace.map(Into::into))?;
        Ok((settings.enabled, settings.grace))
    }

    #[test]
    fn accepted_forms() {
        assert_eq!(parse(None, None), Ok((true, None)));
        assert_eq!(parse(Some("on"), Some("0")), Ok((true, Some(0))));
        assert_eq!(parse(Some("off"), Some("500")), Ok((false, Some(500))));
    }

    #[test]
    fn a_bad_value_names_its_variable_and_the_accepted_forms() {
        for bad in ["", "0", "OFF"] {
            let expected = format!("TERMINATING is {bad:?}; use `on` or `off`");
            assert_eq!(parse(Some(bad), None), Err(expected));
        }
        for bad in ["", "-1", "1e6", "99999999999999999999"] {
            let message = parse(None, Some(bad)).unwrap_err();
            assert!(
                message.starts_with("TERMINATING_GRACE is") && message.contains("whole number")
            );
        }
    }
}
