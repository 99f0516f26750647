//! A stage's options, as its JSON Schema describes them.

use serde_json::Value;

use crate::error::unknown;

/// One option of a stage.
#[derive(Clone, Debug)]
pub(crate) struct OptionSpec {
    pub(crate) name: String,
    pub(crate) schema: Value,
}

/// The values that an option takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Switch,
    Integer,
    Number,
    /// One of these words, each with its help.
    Choice(Vec<(String, String)>),
    Text,
    /// A list of texts, or one alone.
    Texts,
    /// Another list, or a table.
    Json,
}

pub(crate) fn options_of(schema: &Value) -> Vec<OptionSpec> {
    let properties = schema["properties"].as_object().into_iter().flatten();
    properties.map(|(name, schema)| OptionSpec { name: name.clone(), schema: schema.clone() }).collect()
}

/// The doc comment behind `schema`, with each paragraph on one line.
pub(crate) fn description(schema: &Value) -> String {
    let paragraphs = schema["description"].as_str().unwrap_or_default().split("\n\n");
    paragraphs.map(|paragraph| paragraph.replace('\n', " ")).collect::<Vec<_>>().join("\n\n")
}

impl OptionSpec {
    pub(crate) fn takes(&self) -> Takes {
        let alternatives = alternatives(&self.schema);
        let words = alternatives.iter().flat_map(|schema| {
            let words = schema["enum"].as_array().into_iter().flatten().chain(schema.get("const"));
            let help = if schema.get("const").is_some() { description(schema) } else { String::new() };
            words.filter_map(move |word| Some((word.as_str()?.to_owned(), help.clone())))
        });
        let words: Vec<_> = words.collect();
        let is = |name: &str| {
            let mut types = alternatives.iter().map(|schema| &schema["type"]);
            types.any(|given| given == name || given.as_array().is_some_and(|all| all.iter().any(|one| one == name)))
        };
        match () {
            () if !words.is_empty() => Takes::Choice(words),
            () if is("boolean") => Takes::Switch,
            () if is("integer") => Takes::Integer,
            () if is("number") => Takes::Number,
            () if is("string") => Takes::Text,
            () if is("array") && self.schema["items"]["type"] == "string" => Takes::Texts,
            () => Takes::Json,
        }
    }

    /// The value for the stage. Text, as from a flag, is parsed if the option takes something else.
    pub(crate) fn accept(&self, value: &Value) -> Result<Value, String> {
        let (takes, Some(text)) = (self.takes(), value.as_str()) else { return Ok(value.clone()) };
        let (parsed, expected) = match takes {
            Takes::Text => return Ok(value.clone()),
            Takes::Texts => {
                return Ok(serde_json::from_str::<Vec<String>>(text).unwrap_or_else(|_| vec![text.into()]).into());
            }
            Takes::Choice(words) => {
                let word = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
                let names = words.iter().map(|(word, _)| word.as_str());
                return word.map(|(word, _)| word.as_str().into()).ok_or_else(|| unknown("value", text, names));
            }
            Takes::Switch => (text.parse::<bool>().ok().map(Value::from), "true or false"),
            Takes::Integer => {
                let whole = text.parse::<u64>().map(Value::from).or_else(|_| text.parse::<i64>().map(Value::from));
                (whole.ok(), "a whole number")
            }
            Takes::Number => {
                (text.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from), "a number")
            }
            Takes::Json => (serde_json::from_str(text).ok(), "JSON"),
        };
        parsed.ok_or_else(|| format!("expected {expected}, not `{text}`"))
    }
}

/// The schema and all those that it offers a choice of.
fn alternatives(schema: &Value) -> Vec<&Value> {
    let inner = ["oneOf", "anyOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    [schema].into_iter().chain(inner.flat_map(alternatives)).collect()
}

/// Writes whole numbers without a fraction, as jq does, so that provenance survives a trip through it.
pub(crate) fn canonical(value: Value) -> Value {
    const EXACT_UP_TO: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    match value.as_f64() {
        Some(number) if value.is_f64() && number.fract() == 0.0 && number.abs() < EXACT_UP_TO => (number as i64).into(),
        _ => value,
    }
}
