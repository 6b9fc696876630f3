"""Model builders and other aids shared by the tests."""
