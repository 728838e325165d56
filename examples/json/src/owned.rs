//! The owned value that the grammar's actions make.

use crate::NumberValue;

/// A JSON value that owns its data, with every string and number decoded. `tree.eval()` makes it.
///
/// Like any boxed tree it is dropped by recursion, so limit the depth of input that you do not trust.
///
/// ```
/// use opl_json::Json;
///
/// let value = opl_json::parser().max_depth(128).parse(r#"{"tags": ["caf\u00e9", null]}"#)?.eval()?;
/// assert_eq!(value.get("tags"), Some(&Json::Array(vec![Json::Str("café".into()), Json::Null])));
/// # Ok::<(), opl::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    /// The members in the order of the text, a repeated key as often as it occurs.
    Object(Vec<(String, Json)>),
    /// An array.
    Array(Vec<Json>),
    /// A string.
    Str(String),
    /// A number.
    Number(NumberValue),
    /// `true` or `false`.
    Bool(bool),
    /// `null`.
    Null,
}

impl Json {
    /// The value of an object's last member with this key.
    #[must_use]
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(members) = self else { return None };
        members.iter().rev().find(|(other, _)| other == key).map(|(_, value)| value)
    }
}
