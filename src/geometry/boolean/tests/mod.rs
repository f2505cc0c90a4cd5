mod contacts;
mod models;
mod properties;
mod solids;
mod surfaces;
