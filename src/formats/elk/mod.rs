//! ELK's JSON. Reading a request keeps a template of it, which the answer fills in.

pub mod read;
pub mod template;
pub mod write;
