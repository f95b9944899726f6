"""The printed algorithms, followed faithfully even where they miss the optimum."""
