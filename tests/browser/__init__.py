"""A package, so that the browser and its server close after the last of these tests."""
