"""Files that appear whole, the summary, and the JSON report."""
