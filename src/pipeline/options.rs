//! Options from all their sources. Named ones win, then those given as JSON beside the request, then the body's,
//! then a format's own.

use serde::de::DeserializeOwned;
use serde_json::{Number, Value, json};

use super::catalog::{Catalog, Kind, TIME_BUDGET};
use crate::formats::reading::document::{Document, FormatOption, OptionMap};
use crate::formats::reading::option_map;
use crate::formats::reading::serde_errors::{self, pointer_part};
use crate::model::appearance::Theme;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

/// Options from the query string, the command line or a Rust caller.
#[derive(Debug, Clone, Default)]
pub struct Overrides {
    pub json: Option<String>,
    named: Vec<NamedOption>,
}

#[derive(Debug, Clone)]
struct NamedOption {
    name: String,
    text: String,
}

impl Overrides {
    pub fn set(&mut self, name: String, text: String) {
        self.named.push(NamedOption { name, text });
    }
}

/// Tells which problem has an option, for the error when this one does not.
type OptionFinder = fn(&str) -> Option<&'static str>;

pub fn merge(
    document: &mut Document,
    overrides: &Overrides,
    catalog: &Catalog,
    problem_with: OptionFinder,
) -> Result<OptionMap, Error> {
    let mut options = std::mem::take(&mut document.options);
    if let Some(json) = &overrides.json {
        options.extend(option_map::from_json(json)?);
    }
    for NamedOption { name, text } in &overrides.named {
        let entry = catalog.get(name).ok_or_else(|| unknown(name, catalog, problem_with))?;
        options.insert(name.clone(), from_text(text, &entry.kind).ok_or_else(|| unreadable(name, text, &entry.kind))?);
    }
    if let Some(name) = options.keys().find(|name| catalog.get(name).is_none()) {
        return Err(unknown(name, catalog, problem_with));
    }
    match_theme_and_background(&options, &mut document.format_options);
    let mut unused = Vec::new();
    for FormatOption { name, value } in document.format_options.drain(..).rev() {
        match catalog.get(name) {
            Some(_) => _ = options.entry(name).or_insert(value),
            None if !unused.contains(&name) => unused.push(name),
            None => {}
        }
    }
    if !unused.is_empty() {
        let message =
            format!("the text sets what would be `{}`, which this problem does not have", unused.join("` and `"));
        document.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
    }
    options.retain(|_, value| !value.is_null());
    read_strings(&mut options, catalog);
    Ok(options)
}

/// Numbers and switches may come as strings.
fn read_strings(options: &mut OptionMap, catalog: &Catalog) {
    for (name, value) in options {
        if let Some(text) = value.as_str()
            && !text.is_empty()
            && let Some(entry) = catalog.get(name)
            && matches!(entry.kind, Kind::Number | Kind::Switch | Kind::Cell)
            && let Some(read) = from_text(text, &entry.kind)
        {
            *value = read;
        }
    }
}

/// Keeps dark lines off a dark ground, unless the caller asks for both. The theme follows the background, but a
/// format's background gives way to the caller's theme.
fn match_theme_and_background(callers: &OptionMap, of_format: &mut Vec<FormatOption>) {
    let given = |name: &str| callers.get(name).filter(|value| !value.is_null());
    let theme_for = |background: &Value| Theme::suited_to(background.as_str()?.parse().ok()?).map(|theme| json!(theme));
    let formats_background = of_format.iter().find(|option| option.name == "background").map(|option| &option.value);
    let Some(suited) = given("background").or(formats_background).and_then(theme_for) else { return };
    match given("theme") {
        None => of_format.push(FormatOption::new("theme", suited)),
        Some(theme) if *theme != suited => of_format.retain(|option| option.name != "background"),
        Some(_) => {}
    }
}

/// In milliseconds. It is no field of any problem's options.
pub fn take_time_budget(options: &mut OptionMap) -> Result<Option<f64>, Error> {
    let Some(budget) = options.remove(TIME_BUDGET) else { return Ok(None) };
    match budget.as_f64() {
        Some(milliseconds) if milliseconds >= 0.0 => Ok(Some(milliseconds)),
        _ => Err(Error::new(ErrorCode::InvalidValue, "send a number of milliseconds, 0 or more")
            .at(format_args!("/options/{TIME_BUDGET}"))),
    }
}

pub fn resolve<Options: DeserializeOwned>(options: OptionMap) -> Result<Options, Error> {
    serde_path_to_error::deserialize(Value::Object(options)).map_err(|error| serde_errors::invalid(&error, "/options"))
}

fn from_text(text: &str, kind: &Kind) -> Option<Value> {
    let number = |text: &str| {
        let text = text.trim();
        text.parse::<i64>().map(Number::from).ok().or_else(|| Number::from_f64(text.parse().ok()?))
    };
    match kind {
        Kind::Switch if text.is_empty() => Some(true.into()),
        Kind::Switch => text.parse::<bool>().ok().map(Value::from),
        Kind::Number => number(text).map(Value::from),
        Kind::Choice(_) | Kind::Color => Some(text.into()),
        Kind::List if !text.starts_with('[') => Some(text.split_terminator(',').collect()),
        Kind::Point if !text.starts_with('[') => text.split(',').map(|part| number(part).map(Value::from)).collect(),
        Kind::Pair([first, second]) if !text.starts_with('{') => {
            let (across, down) = text.split_once(['x', 'X', '×'])?;
            Some(json!({ *first: number(across)?, *second: number(down)? }))
        }
        Kind::Cell => from_text(text, &Kind::Number).or_else(|| from_text(text, &Kind::Pair(["width", "height"]))),
        Kind::List | Kind::Point | Kind::Pair(_) | Kind::Other => serde_json::from_str(text).ok(),
    }
}

fn unreadable(name: &str, text: &str, kind: &Kind) -> Error {
    let form = match kind {
        Kind::Switch => "true or false",
        Kind::Number => "a number",
        Kind::List => "a list with commas, or a JSON array",
        Kind::Point => "a point such as 10,20",
        Kind::Pair(_) => "a size such as 1600x900",
        Kind::Cell => "a number, or a size such as 120x60",
        Kind::Color => "a CSS colour",
        Kind::Choice(_) | Kind::Other => "JSON",
    };
    Error::new(ErrorCode::InvalidValue, format!("{} is no value for `{name}`; send {form}", quoted(text)))
        .at(format_args!("/options/{name}"))
}

fn unknown(name: &str, catalog: &Catalog, problem_with: OptionFinder) -> Error {
    let sent: String = name.chars().take(64).collect::<String>().to_lowercase();
    let names: Vec<&str> = catalog.entries.iter().map(|entry| entry.name.as_str()).collect();
    let likeness = |known: &str| strsim::jaro_winkler(&sent, &known.to_lowercase());
    let nearest = names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or(&TIME_BUDGET);
    let what = problem_with(name)
        .map_or("no option".to_owned(), |problem| format!("an option of `{problem}`, not of this problem"));
    let detail = format!("{} is {what}; the nearest is `{nearest}`, and all are: {}", quoted(name), names.join(", "));
    Error::new(ErrorCode::UnknownOption, detail).at(format_args!("/options/{}", pointer_part(name)))
}
