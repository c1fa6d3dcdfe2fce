"""Pictures of trees, and reports with plots."""
