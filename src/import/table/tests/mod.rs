mod dialects;
mod programs;
mod support;
