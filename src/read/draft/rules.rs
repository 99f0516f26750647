//! What the file asks of the layout beyond its graph.

use orthopipe_schemas::Rules;

use super::Draft;

impl Draft {
    /// The rules, unless they ask nothing.
    pub(super) fn take_rules(&mut self, has_positions: bool) -> Option<Rules> {
        let mut rules = std::mem::take(&mut self.rules);
        if rules.keeps_boxes && !has_positions {
            rules.keeps_boxes = false;
            self.warn("the file asks to keep its boxes in place, but does not place them all", "");
        }
        let (gaps, options) = (&mut rules.gaps, &self.options);
        for (gap, option) in [
            (&mut gaps.boxes, options.box_gap),
            (&mut gaps.layers, options.layer_gap),
            (&mut gaps.edges, options.edge_gap),
        ] {
            *gap = option.map(|asked| asked.0).or(*gap);
        }
        rules.label_places = self.labels.entries().filter_map(|(id, (_, label))| Some((id, label.place?))).collect();
        Some(rules).filter(|rules| *rules != Rules::default())
    }
}
