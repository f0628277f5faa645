//! The page. `www/js/boot.js` loads this module.

fn main() {
    moqa::ui::start();
}
