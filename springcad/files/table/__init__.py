"""The one reader of tables: CSV and xlsx as people save them."""
