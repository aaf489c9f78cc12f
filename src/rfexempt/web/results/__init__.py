"""Routes that judge the product on the page: verdicts, explanations, headroom and exhibits."""
