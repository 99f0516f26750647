//! Without a stage's name, a price is a factor in every stage. `connect` alone takes its own in pixels.

use std::any::TypeId;

use orthopipe_stages::Connect;
use serde_json::Value;

use super::registry::Declaration;

/// The pixels that a factor of 1 stands for, if `stage` takes the price `option` in pixels.
pub(crate) fn unit(stage: &Declaration, option: &str) -> Option<f64> {
    let Connect { crossing_weight, bend_weight, .. } = Connect::default();
    match option {
        _ if (stage.type_id)() != TypeId::of::<Connect>() => None,
        "crossing-weight" => Some(crossing_weight),
        "bend-weight" => Some(bend_weight),
        _ => None,
    }
}

/// What `option` becomes in `stage` when it is set to `value` in all stages.
pub(super) fn shared(stage: &Declaration, option: &str, value: &Value) -> Value {
    let factor = value.as_f64().or_else(|| value.as_str()?.parse().ok());
    let pixels = unit(stage, option).zip(factor).map(|(unit, factor)| unit * factor);
    pixels.filter(|pixels| pixels.is_finite()).map_or_else(|| value.clone(), Value::from)
}
