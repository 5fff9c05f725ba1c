/** Buy x at 1 now, or the shortfall at 3 later. */
export const CORE =
  'NAME n\nROWS\n N cost\n L limit\n G demand\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 3 demand 1\nRHS\n B limit 1e6 demand 1\nENDATA\n';
export const TIME = 'TIME n\nPERIODS\n x limit one\n y demand two\nENDATA\n';
export const stoch = (lines: string) => `STOCH n\n${lines.replaceAll(' / ', '\n ')}\nENDATA\n`;
export const STOCH = stoch(
  'INDEP DISCRETE / B demand 2 two 0.5 / B demand 6 two 0.3 / B demand 10 two 0.2',
);
export const FOLDER = { 'n.cor': CORE, 'n.tim': TIME, 'n.sto': STOCH };
/** x = 6, as a third of the probability lies above 2 but not above 6. */
export const OPTIMUM = 6 + 3 * 0.2 * 4;
