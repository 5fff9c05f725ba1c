import { times } from './random';

/** The farmer of Birge and Louveaux (2011), chapter 1: 500 acres of wheat, corn and beets, with yields 20 % up or down. */
export function farmer() {
  const scenario = (name: string, share: number) =>
    ` SC ${name} ROOT 0.333333333333 two\n wheat need_w ${2.5 * share}\n corn need_c ${3 * share}\n beets crop_b ${20 * share}\n`;
  return {
    'farm.cor': `ROWS\n N cost\n L land\n G need_w\n G need_c\n G crop_b\nCOLUMNS
 wheat cost 150 land 1\n wheat need_w 2.5\n corn cost 230 land 1\n corn need_c 3\n beets cost 260 land 1\n beets crop_b 20
 buy_w cost 238 need_w 1\n buy_c cost 210 need_c 1\n sell_w cost -170 need_w -1\n sell_c cost -150 need_c -1
 quota cost -36 crop_b -1\n excess cost -10 crop_b -1\nRHS\n B land 500 need_w 200\n B need_c 240\nBOUNDS\n UP B quota 6000\nENDATA\n`,
    'farm.tim': 'TIME\nPERIODS\n wheat land one\n buy_w need_w two\nENDATA\n',
    'farm.sto': `STOCH\nSCENARIOS DISCRETE\n${scenario('good', 1.2)}${scenario('fair', 1)}${scenario('poor', 0.8)}ENDATA\n`,
  };
}

/** Buy x at 1 now, or the shortfall at 3 later.  */
export function newsvendor(demand: string, bounds = '') {
  return {
    'n.cor': `ROWS\n N cost\n L limit\n G demand\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 3 demand 1\nRHS\n B limit 1e6 demand 1\nBOUNDS\n${bounds}ENDATA\n`,
    'n.tim': 'TIME\nPERIODS\n x limit one\n y demand two\nENDATA\n',
    'n.sto': `STOCH\n${demand}ENDATA\n`,
  };
}

/** 1 to `most`, all as likely. */
export function evenDemand(most: number) {
  return `INDEP DISCRETE\n${times(most, (at) => ` B demand ${at + 1} ${1 / most}\n`).join('')}`;
}
