//! Without a stage's name, a price is a factor in every stage. `connect` alone takes its own in pixels.

use std::any::TypeId;

use orthopipe_stages::Connect;
use serde_json::Value;

use super::registry::Declaration;

/// The largest factor that a stage takes.
const MOST_FACTOR: f64 = 1e3;
/// Release 0.1.0 took numbers up to this under the presets that only route. They count as the largest factor.
const MOST_ACCEPTED: f64 = 1e6;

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
    let is_price = stage.is_ours() && matches!(option, "crossing-weight" | "bend-weight");
    let factor = value.as_f64().or_else(|| value.as_str()?.parse().ok());
    match factor.filter(|factor| is_price && (0.0..=MOST_ACCEPTED).contains(factor)) {
        Some(factor) => (factor.min(MOST_FACTOR) * unit(stage, option).unwrap_or(1.0)).into(),
        None => value.clone(),
    }
}
