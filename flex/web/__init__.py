"""What every page is built from: layout, navigation, lists, forms and formats."""
