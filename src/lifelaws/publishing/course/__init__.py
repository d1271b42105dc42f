"""The packs of `lifelaws course`, made from the course plan and the chapters' own cells."""
