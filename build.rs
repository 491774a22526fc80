//! Gives the shared library its SONAME when plain cargo builds it.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let unix = std::env::var_os("CARGO_CFG_UNIX").is_some();
    let apple = std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    // Cargo passes this argument on to the shared libraries of crates that depend on this one.
    let built_for_itself = option_env!("CARGO_PRIMARY_PACKAGE").is_some();
    if unix && !apple && built_for_itself {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libpwsrx.so.1");
    }
}
