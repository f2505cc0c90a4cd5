mod contacts;
mod models;
mod properties;
mod self_crossing;
mod solids;
mod surfaces;
