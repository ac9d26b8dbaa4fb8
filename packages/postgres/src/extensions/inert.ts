import { dollarQuote } from '@sbtools/schema';

/** A function that takes its arguments and gives a constant. */
export const inert = (signature: string, returns: string, value = 'null', volatility = 'volatile'): string =>
  `create function ${signature} returns ${returns} language sql ${volatility} as ${dollarQuote(
    returns === 'void' ? '' : `select ${value}::${returns.replace(/^setof /, '')}`,
  )};`;
