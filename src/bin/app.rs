//! The page.

fn main() {
    moqa::ui::start();
}
