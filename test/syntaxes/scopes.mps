* SYNTAX TEST "source.mps"
ROWS
* <---- keyword.control.section.mps
  N  cost
* ^ storage.type.row.mps
*    ^^^^ entity.name.function.row.mps
COLUMNS
* <------- keyword.control.section.mps
  RHS  cost  -1.5
* ^^^ variable.other.mps
*      ^^^^ entity.name.function.row.mps
*            ^^^^ constant.numeric.mps
BOUNDS
  UP set x1 4
* ^^ storage.type.bound.mps
*    ^^^ entity.name.type.set.mps
*        ^^ variable.other.mps
ENDATA
* <------ keyword.control.section.mps
