//! Reads hypergraphs from object storage and shared folders, whole or in parts.
