//! Integration tests. They share one binary, which links faster than many.

mod cad_command;
