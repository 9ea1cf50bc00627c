//! What tells routes apart: a colour, a shape and a dash, so that colour is never the only sign.

/// As many as `page.css` has. The counts share no factor, so 84 routes all differ.
const COLOURS: usize = 7;
const DASHES: usize = 3;
const SHAPE_COUNT: usize = 4;

pub(super) const SHAPES: &str = r#"<svg class="shapes" aria-hidden="true"><defs>
<circle id="shape-0" r="10"/>
<rect id="shape-1" x="-9" y="-9" width="18" height="18" rx="2"/>
<path id="shape-2" d="M0-13 13 0 0 13-13 0z"/>
<path id="shape-3" d="M-10-9H10V4L0 12-10 4z"/>
<path id="shape-depot" d="M0-12 12-1H9V10H3V3H-3V10H-9V-1H-12z"/>
<path id="shape-missed" d="M-4-8 0-4 4-8 8-4 4 0 8 4 4 8 0 4-4 8-8 4-4 0-8-4z"/>
</defs></svg>
"#;

/// The style of the route at this index.
#[derive(Clone, Copy)]
pub(super) struct Style(pub(super) usize);

impl Style {
    /// The attributes of an element of class `class` that belongs to the route.
    pub(super) fn attributes(self, class: &str) -> String {
        let (colour, dash) = (self.0 % COLOURS, self.0 / COLOURS % DASHES);
        format!(r#"class="{class} colour-{colour} dash-{dash}" data-route="{}""#, self.0 + 1)
    }

    pub(super) fn shape(self) -> String {
        format!(r##"<use href="#shape-{}"/>"##, self.0 % SHAPE_COUNT)
    }

    /// A sample of its line and its shape.
    pub(super) fn swatch(self) -> String {
        format!(
            "<svg class=\"swatch\" viewBox=\"-19 -11 38 22\" aria-hidden=\"true\">\
             <path d=\"M-17 0H17\"/><g transform=\"scale(.75)\">{}</g></svg>",
            self.shape()
        )
    }
}
