"""Execute, check, rerun and publish the book's pages."""
