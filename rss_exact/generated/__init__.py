"""The output of `rss-exact generate`. A test fails when it is stale."""
