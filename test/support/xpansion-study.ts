const mps = (rows: string, columns: string, rest: string) =>
  `NAME p\nROWS\n N cost\n${rows}COLUMNS\n${columns}${rest}ENDATA\n`.replaceAll(' / ', '\n ');
const week = (demand: number) =>
  mps(
    ' L room / G need\n',
    ' run cost 1 room 1 / run need 1 / short cost 10 need 1 / plant room -1\n',
    `RHS / R need ${demand}\nBOUNDS / FR B plant\n`,
  );

/**
 * A plant costs 4 a unit and runs at 1, and a shortfall costs 10. The demands are 2 and 6. A unit
 * above 2 saves 9 × the weight of week 10, so the plant is 6 if that weight is over 4/9, and else 2.
 */
export const STUDY = {
  'structure.txt': 'master plant 0\nweek-10 plant 2\nweek-9.mps plant 2\n',
  'master.mps': mps('', ' plant cost 4\n', 'BOUNDS / UP B plant 50\n'),
  'week-9.mps': week(2),
  'week-10.mps': week(6),
};

export const WEIGHTED_STUDY = {
  ...STUDY,
  'options.json': '{"SLAVE_WEIGHT": "weights.txt", "MASTER_NAME": "master", "INPUTROOT": "."}',
  'weights.txt': 'week-9 3\nweek-10.mps 1\nWEIGHT_SUM 4\n',
};
