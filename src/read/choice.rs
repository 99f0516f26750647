//! Picks one of the graphs of a file.

use std::collections::HashMap;

use super::draft::Draft;
use super::error::{Fault, Parsed, listed, quoted};

impl Draft {
    /// The index of the graph to read, among those with these `names`, which may be empty.
    pub(super) fn choose_graph(&mut self, names: &[&str]) -> Parsed<usize> {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
        let identifies = |name: &str| uses[name] == 1 && !matches!(name, "" | "all") && name.parse::<usize>().is_err();
        let handle = |(number, &name): (usize, &&str)| if identifies(name) { name.into() } else { number.to_string() };
        self.graphs = (1..).zip(names).map(handle).collect();
        let Some(wanted) = self.options.graph.as_deref() else {
            for other in self.graphs.clone().iter().skip(1) {
                self.warn("only the first of the file's graphs is read; `--graph` picks another", other);
            }
            return Ok(0);
        };
        let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let found = by_number.filter(|&index| index < names.len()).or(names.iter().position(|&name| name == wanted));
        found.ok_or_else(|| {
            let all = listed(self.graphs.iter().map(String::as_str));
            Fault::of_file(format!("there is no graph {}; the file has {all}", quoted(wanted)))
        })
    }
}
