format: jb-book
root: book/index
chapters:
  - file: book/part/pumps
  - file: book/part/fits
  - file: book/guide/course
