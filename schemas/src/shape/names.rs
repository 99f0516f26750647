//! What other programs call the shapes, for readers and writers alike.

use super::{Form, Shape};

/// A program with names for shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The values of `shape` in `@{ }`.
    Mermaid,
    /// The values of the attribute `shape`.
    Graphviz,
    /// The types of a `ShapeNode`, and the configurations of a `GenericNode` without `com.yworks.`.
    Yed,
}

const fn plain(form: Form) -> Shape {
    Shape::new(form)
}

const CIRCLE: Shape = plain(Form::Ellipse).regular();

/// Each shape with its names in Mermaid, Graphviz and yEd. The first name is the one that is written.
#[rustfmt::skip]
pub(super) const NAMES: &[(Shape, [&str; 3])] = &[
    (Shape::BOX, ["rect proc process rectangle rounded event text square", "box rect rectangle plaintext plain none",
        "rectangle roundrectangle flowchart.process"]),
    (Shape::BOX.regular(), ["", "square", ""]),
    (plain(Form::Stadium), ["stadium pill terminal", "", "flowchart.terminator"]),
    (plain(Form::Delay), ["delay half-rounded-rectangle", "", "flowchart.delay"]),
    (plain(Form::Display), ["curv-trap curved-trapezoid display", "", "flowchart.display"]),
    (plain(Form::StoredData), ["bow-rect bow-tie-rectangle stored-data", "", "flowchart.storedData"]),
    (plain(Form::Subroutine), ["fr-rect framed-rectangle subproc subprocess subroutine", "", "flowchart.predefinedProcess"]),
    (plain(Form::LinedBox), ["lin-rect lin-proc lined-process lined-rectangle shaded-process", "", ""]),
    (plain(Form::DividedBox), ["div-rect div-proc divided-process divided-rectangle", "", ""]),
    (plain(Form::WindowPane), ["win-pane internal-storage window-pane", "", "flowchart.internalStorage"]),
    (plain(Form::TaggedBox), ["tag-rect tag-proc tagged-process tagged-rectangle", "", ""]),
    (plain(Form::MarkedBox).regular(), ["", "Msquare", ""]),
    (plain(Form::StackedBox), ["st-rect processes procs stacked-rectangle", "", ""]),
    (plain(Form::SlopedBox), ["sl-rect manual-input sloped-rectangle", "", "flowchart.manualInput"]),
    (plain(Form::Card), ["notch-rect card notched-rectangle", "", "flowchart.card"]),
    (plain(Form::LoopLimit), ["notch-pent loop-limit notched-pentagon", "", "flowchart.loopLimit"]),
    (plain(Form::LoopEnd), ["", "", "flowchart.loopLimitEnd"]),
    (plain(Form::Octagon), ["", "octagon", "octagon"]),
    (plain(Form::Octagon).with_peripheries(2), ["", "doubleoctagon", ""]),
    (plain(Form::Octagon).with_peripheries(3), ["", "tripleoctagon", ""]),
    (plain(Form::Hexagon), ["hex hexagon prepare", "hexagon", "hexagon flowchart.preparation"]),
    (plain(Form::LeanRight), ["lean-r in-out lean-right", "parallelogram", "parallelogram flowchart.data"]),
    (plain(Form::LeanLeft), ["lean-l lean-left out-in", "", "parallelogram2"]),
    (plain(Form::Trapezoid), ["trap-b priority trapezoid trapezoid-bottom", "trapezium", "trapezoid"]),
    (plain(Form::InvertedTrapezoid), ["trap-t inv-trapezoid manual trapezoid-top", "invtrapezium",
        "trapezoid2 flowchart.manualOperation"]),
    (plain(Form::House), ["", "house", ""]),
    (plain(Form::InvertedHouse), ["", "invhouse", "flowchart.offPageReference"]),
    (plain(Form::NotchedLeft), ["odd", "", ""]),
    (plain(Form::NotchedRight), ["", "", "flowchart.networkMessage"]),
    (plain(Form::Signpost), ["", "cds", "flowchart.userMessage"]),
    (plain(Form::ChevronRight), ["", "", "fatarrow"]),
    (plain(Form::ChevronLeft), ["", "", "fatarrow2"]),
    (plain(Form::ArrowRight), ["", "rarrow", ""]),
    (plain(Form::ArrowLeft), ["", "larrow", ""]),
    (plain(Form::Cylinder), ["cyl cylinder database db", "cylinder", "flowchart.dataBase"]),
    (plain(Form::LinedCylinder), ["lin-cyl disk lined-cylinder", "", ""]),
    (plain(Form::HorizontalCylinder), ["h-cyl das horizontal-cylinder", "", "flowchart.directData"]),
    (plain(Form::Bucket), ["bucket", "", ""]),
    (plain(Form::Document), ["doc document", "", "flowchart.document"]),
    (plain(Form::LinedDocument), ["lin-doc lined-document", "", ""]),
    (plain(Form::TaggedDocument), ["tag-doc tagged-document", "", ""]),
    (plain(Form::StackedDocument), ["docs documents st-doc stacked-document", "", ""]),
    (plain(Form::PaperTape), ["flag paper-tape", "", "flowchart.paperType"]),
    (plain(Form::Note), ["note", "note", ""]),
    (plain(Form::Tab), ["", "tab", ""]),
    (plain(Form::Folder), ["folder directory", "folder", ""]),
    (plain(Form::Box3d), ["", "box3d", "rectangle3d"]),
    (plain(Form::Component), ["", "component", ""]),
    (plain(Form::Window), ["browser", "", ""]),
    (plain(Form::Console), ["console", "", ""]),
    (plain(Form::Person), ["person", "", ""]),
    (plain(Form::Underline), ["", "underline", ""]),
    (plain(Form::DataStore), ["datastore data-store", "", ""]),
    (plain(Form::Bracket), ["", "", "flowchart.annotation"]),
    (plain(Form::BraceLeft), ["brace brace-l comment", "", ""]),
    (plain(Form::BraceRight), ["brace-r", "", ""]),
    (plain(Form::Braces), ["braces", "", ""]),
    (plain(Form::Ellipse), ["ellipse", "ellipse oval", "ellipse flowchart.start1"]),
    (CIRCLE, ["circle circ", "circle", "flowchart.start2 flowchart.onPageReference"]),
    (CIRCLE.with_peripheries(2), ["dbl-circ double-circle doublecircle", "doublecircle", ""]),
    (plain(Form::MarkedEllipse).regular(), ["", "Mcircle", ""]),
    (plain(Form::TapeReel).regular(), ["", "", "flowchart.sequentialData"]),
    (plain(Form::Egg), ["", "egg", ""]),
    (plain(Form::Diamond), ["diam decision diamond question", "diamond", "diamond flowchart.decision"]),
    (plain(Form::MarkedDiamond), ["", "Mdiamond", ""]),
    (plain(Form::Triangle), ["tri extract triangle", "triangle", "triangle"]),
    (plain(Form::InvertedTriangle), ["flip-tri flipped-triangle manual-file", "invtriangle", "triangle2"]),
    (plain(Form::Cloud), ["cloud", "", "flowchart.cloud"]),
    (plain(Form::Bang), ["bang", "", ""]),
    (plain(Form::Star { points: 5 }), ["", "star", "star5"]),
    (plain(Form::Star { points: 6 }), ["", "", "star6"]),
    (plain(Form::Star { points: 8 }), ["", "", "star8"]),
    (plain(Form::polygon(4)), ["", "polygon", ""]),
    (plain(Form::polygon(5)), ["", "pentagon", ""]),
    (plain(Form::polygon(7)), ["", "septagon", ""]),
    (plain(Form::Dot).regular(), ["sm-circ small-circle start f-circ filled-circle junction", "point", ""]),
    (plain(Form::Bullseye).regular(), ["fr-circ framed-circle stop", "", ""]),
    (plain(Form::CrossedCircle).regular(), ["cross-circ crossed-circle summary", "", ""]),
    (plain(Form::Bar), ["fork join", "", ""]),
    (plain(Form::Hourglass), ["hourglass collate", "", ""]),
    (plain(Form::Bolt), ["bolt com-link lightning-bolt", "", ""]),
];

impl Shape {
    /// The shape that `dialect` calls `name`, in any letter case. Rounded and borderless boxes are plain ones.
    pub fn named(dialect: Dialect, name: &str) -> Option<Shape> {
        let is_called = |names: &str| names.split_whitespace().any(|known| known.eq_ignore_ascii_case(name));
        NAMES.iter().find(|(_, names)| is_called(names[dialect as usize])).map(|&(shape, _)| shape)
    }

    /// The name in `dialect` of this shape, or else of one with its form.
    pub fn name_in(self, dialect: Dialect) -> Option<&'static str> {
        let name = |(shape, names): &(Shape, [&'static str; 3])| {
            Some((*shape, names[dialect as usize].split_whitespace().next()?))
        };
        let alike = NAMES.iter().filter(|(shape, _)| shape.form == self.form).filter_map(name);
        alike.min_by_key(|&(shape, _)| shape != self).map(|(_, name)| name)
    }
}
