chapter: rayleigh/tools
over:
  sizes: [5, 20, 80, 320]
