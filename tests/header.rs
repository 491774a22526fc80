//! The committed headers are what cbindgen makes of the source. `make header` rewrites them.

use std::fs;
use std::path::Path;

/// Copies the source, with `no_mangle` spelled as cbindgen 0.27 knows it. Debian 13 has that
/// version, which would otherwise find no functions.
fn copy_for_cbindgen(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap() {
        let entry = entry.unwrap();
        let (path, copy) = (entry.path(), to.join(entry.file_name()));
        if path.is_dir() {
            copy_for_cbindgen(&path, &copy);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(path).unwrap();
            fs::write(copy, source.replace("#[unsafe(no_mangle)]", "#[no_mangle]")).unwrap();
        }
    }
}

fn check(header: &str, config: &str, module: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let source = tempfile::tempdir().unwrap();
    copy_for_cbindgen(&root.join("src"), source.path());

    let config = cbindgen::Config::from_file(root.join(config)).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(source.path().join(module));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    if std::env::var_os("PWSRX_WRITE_HEADER").is_some() {
        fs::write(root.join(header), &generated).unwrap();
    }
    let committed = fs::read(root.join(header)).unwrap();
    assert!(committed == generated, "{header} is out of date: run `make header`");
}

#[test]
fn header_has_not_drifted() {
    check("include/pwsrx.h", "cbindgen.toml", "ffi/mod.rs");
}

#[test]
fn sender_header_has_not_drifted() {
    check("include/pwsrx_sender.h", "cbindgen-sender.toml", "ffi/sender/mod.rs");
}
