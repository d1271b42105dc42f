title: A small book
