"""The criteria against published fatigue tests, through the same `assess` that users call.

The tables are second-hand: model-transcribed from the MIT-licensed multifat project (Chiocca, Sgamma, Grossi, Akay),
which took them from the papers.

- vu2010.csv, vu2010_asynchronous.csv: Vu, Halm, Nadot, Int J Fatigue 32 (2010) 1004. Two misprinted inputs are
  corrected.
- carpinteri2001.csv: Carpinteri, Spagnoli, Int J Fatigue 23 (2001) 135.
"""
