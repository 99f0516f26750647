//! The figures that a shape can have.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The figure of a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Form {
    /// A rectangle. Whether its corners are rounded is a matter of style.
    #[default]
    Box,
    /// A box with half circles for ends.
    Stadium,
    /// A box with a half circle on the right.
    Delay,
    /// Pointed on the left and round on the right.
    Display,
    /// Bulging on the left and hollow on the right.
    StoredData,
    /// A box with a second line at the left and at the right.
    Subroutine,
    /// A box with a second line at the left.
    LinedBox,
    /// A box with a second line at the top.
    DividedBox,
    /// A box with a second line at the top and at the left.
    WindowPane,
    /// A box with a line across its bottom right corner.
    TaggedBox,
    /// A box with a line across each corner.
    MarkedBox,
    /// Three boxes behind each other.
    StackedBox,
    /// A box whose top rises to the right.
    SlopedBox,
    /// A box without its top left corner.
    Card,
    /// A box without its top corners.
    LoopLimit,
    /// A box without its bottom corners.
    LoopEnd,
    /// A box without its corners.
    Octagon,
    /// A box with a point at the left and at the right.
    Hexagon,
    /// A parallelogram whose top leans to the right.
    LeanRight,
    /// A parallelogram whose top leans to the left.
    LeanLeft,
    /// Wide at the bottom.
    Trapezoid,
    /// Wide at the top.
    InvertedTrapezoid,
    /// A box with a point at the top.
    House,
    /// A box with a point at the bottom.
    InvertedHouse,
    /// A box with a notch at the left.
    NotchedLeft,
    /// A box with a notch at the right.
    NotchedRight,
    /// A box with a point at the right.
    Signpost,
    /// A box with a notch at the left and a point at the right.
    ChevronRight,
    /// A box with a notch at the right and a point at the left.
    ChevronLeft,
    /// A block arrow to the right.
    ArrowRight,
    /// A block arrow to the left.
    ArrowLeft,
    /// An upright cylinder.
    Cylinder,
    /// An upright cylinder with a second rim.
    LinedCylinder,
    /// A cylinder on its side.
    HorizontalCylinder,
    /// A vessel that narrows downwards.
    Bucket,
    /// A box with a wave at the bottom.
    Document,
    /// A document with a second line at the left.
    LinedDocument,
    /// A document with a line across its bottom right corner.
    TaggedDocument,
    /// Three documents behind each other.
    StackedDocument,
    /// A box with a wave at the top and at the bottom.
    PaperTape,
    /// A sheet with its top right corner folded.
    Note,
    /// A box with a tab at the top left.
    Tab,
    /// A box with a tab at the top right.
    Folder,
    /// A box in perspective.
    Box3d,
    /// A box with two plugs at the left.
    Component,
    /// A box with a title bar and three buttons.
    Window,
    /// A box with a prompt in its top left corner.
    Console,
    /// A head above a box.
    Person,
    /// Only a line at the bottom.
    Underline,
    /// Only a line at the top and at the bottom.
    DataStore,
    /// Only a square bracket at the left.
    Bracket,
    /// Only a curly brace at the left.
    BraceLeft,
    /// Only a curly brace at the right.
    BraceRight,
    /// Only a curly brace at either side.
    Braces,
    /// An ellipse; a circle if the shape is regular.
    Ellipse,
    /// An ellipse with a chord at the top and at the bottom.
    MarkedEllipse,
    /// An ellipse with a tangent at the bottom right.
    TapeReel,
    /// An oval that is wider at the bottom.
    Egg,
    /// A rhombus on its tip.
    Diamond,
    /// A diamond with a line across each tip.
    MarkedDiamond,
    /// With its tip at the top.
    Triangle,
    /// With its tip at the bottom.
    InvertedTriangle,
    /// A cloud.
    Cloud,
    /// An explosion.
    Bang,
    /// A star with a point at the top.
    Star {
        /// How many points it has, from 3.
        points: u8,
    },
    /// A regular polygon on one of its sides, changed as Graphviz does and stretched to fill its box.
    Polygon {
        /// How many sides it has, from 3.
        sides: u8,
        /// How far it is turned, in degrees.
        orientation: i16,
        /// How far its top is shifted to the right, in thousandths.
        skew: i32,
        /// How much wider its top is than its bottom, in thousandths.
        distortion: i32,
    },
    /// A small disc in the colour of its line. This and the forms below have no room for text.
    Dot,
    /// A small disc inside a ring.
    Bullseye,
    /// A circle with a diagonal cross.
    CrossedCircle,
    /// A bar in the colour of its line.
    Bar,
    /// Two triangles tip to tip.
    Hourglass,
    /// A flash of lightning.
    Bolt,
}

impl Form {
    /// The regular polygon with `sides`.
    pub const fn polygon(sides: u8) -> Form {
        Form::Polygon { sides, orientation: 0, skew: 0, distortion: 0 }
    }
}
