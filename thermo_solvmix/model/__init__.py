"""The one model behind every route: ideal mixing of pure curves, plus pair terms."""
