//! The committed header is what cbindgen makes of the source. `make header` rewrites it.

use std::path::Path;

fn generated(root: &Path) -> String {
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder =
        cbindgen::Builder::new().with_config(config).with_src(root.join("src/ffi/mod.rs"));
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn header_has_not_drifted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let path = root.join("include/pwsrx.h");
    if std::env::var_os("PWSRX_WRITE_HEADER").is_some() {
        std::fs::write(&path, generated(root)).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap();
    assert!(committed == generated(root), "include/pwsrx.h is out of date: run `make header`");
}
