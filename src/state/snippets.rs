//! What a lecturer pastes to embed a figure.

use moqa_engine::base::Named;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
pub enum Host {
    #[strum(serialize = "HTML or LMS")]
    Html,
    #[strum(serialize = "Quarto")]
    Quarto,
    #[strum(serialize = "reveal.js")]
    Reveal,
    #[strum(serialize = "Jupyter")]
    Jupyter,
}

impl Named for Host {
    const WHAT: &str = "host";
}

/// The usual width of a course page's text column. A snippet's height is measured at this width.
pub const COLUMN_PIXELS: u32 = 640;
pub const SANDBOX: &str = "allow-scripts allow-same-origin allow-downloads allow-popups allow-popups-to-escape-sandbox";

pub fn snippet(host: Host, address: &str, height: u32) -> String {
    let address = address.replace('"', "%22").replace('<', "%3C").replace('\\', "%5C");
    let iframe = |source_attribute: &str, extra_attributes: &str| {
        format!(
            "<iframe {source_attribute}=\"{}\"\n  title=\"Interactive MOQA figure\" width=\"100%\" height=\"{height}\" style=\"border: 0\"{extra_attributes}\n  allow=\"clipboard-write\" sandbox=\"{SANDBOX}\"></iframe>",
            address.replace('&', "&amp;")
        )
    };
    match host {
        Host::Html => iframe("src", ""),
        // Quarto would otherwise copy the page into a self-contained document.
        Host::Quarto => format!("```{{=html}}\n{}\n```", iframe("src", " data-external=\"1\"")),
        Host::Reveal => format!("<section>\n{}\n</section>", iframe("data-src", " data-preload")),
        Host::Jupyter => format!(
            "from IPython.display import IFrame\n\nIFrame(\n    \"{address}\",\n    width=\"100%\",\n    height={height},\n    extras=['title=\"Interactive MOQA figure\"', 'sandbox=\"{SANDBOX}\"'],\n)"
        ),
    }
}
