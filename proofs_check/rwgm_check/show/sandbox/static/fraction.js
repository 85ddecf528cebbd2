// Exact fractions. Every script adds its names to the one global `rwgm`, because a browser loads
// no modules from file://.
"use strict";
{
  function gcd(a, b) {
    while (b) [a, b] = [b, a % b];
    return a < 0n ? -a : a;
  }

  class Fraction {
    constructor(top, bottom) {
      const common = gcd(top, bottom);
      [this.top, this.bottom] = [top / common, bottom / common];
    }
    plus(x) {
      return new Fraction(this.top * x.bottom + x.top * this.bottom, this.bottom * x.bottom);
    }
    minus(x) {
      return this.plus(new Fraction(-x.top, x.bottom));
    }
    times(x) {
      return new Fraction(this.top * x.top, this.bottom * x.bottom);
    }
    // For a positive x, which keeps the denominator positive.
    over(x) {
      return new Fraction(this.top * x.bottom, this.bottom * x.top);
    }
    // −1, 0 or 1, as this is below, at or above x.
    compare(x) {
      const gap = this.top * x.bottom - x.top * this.bottom;
      return (gap > 0n) - (gap < 0n);
    }
    toString() {
      return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`;
    }
    // To about four digits. Either part may be past a float's range, so only its head is used.
    rounded() {
      const [a, b] = [`${this.top}`, `${this.bottom}`];
      const head = (digits) => Number(`0.${digits.slice(0, 17)}`);
      const [lead, shift] = (head(a) / head(b)).toExponential(3).split("e");
      const power = Number(shift) + a.length - b.length;
      return Math.abs(power) < 6 ? `${Number(`${lead}e${power}`)}` : `${lead}e${power}`;
    }
    get roundsExactly() {
      const thousandths = this.top * 1000n;
      const shown = Math.round(1000 * this.rounded());
      return Number.isSafeInteger(shown) && BigInt(shown) * this.bottom === thousandths;
    }
    // For a label in a picture: "1/2", "50.4" or "≈2.083".
    brief() {
      if (`${this}`.length <= (this.bottom === 1n ? 6 : 3)) return `${this}`;
      return (this.roundsExactly ? "" : "≈") + this.rounded();
    }
    // With its decimal beside it: "25/12 ≈ 2.083".
    spelled() {
      if (`${this}`.length > 15) return `≈ ${this.rounded()}`;
      if (this.bottom === 1n) return `${this}`;
      return `${this} ${this.roundsExactly ? "=" : "≈"} ${this.rounded()}`;
    }
  }

  const fraction = (top, bottom = 1) => new Fraction(BigInt(top), BigInt(bottom));
  const parse = (text) => fraction(...text.split("/"));
  const sum = (terms) => terms.reduce((total, x) => total.plus(x), fraction(0));
  const range = (length) => Array.from({ length }, (_, i) => i);

  globalThis.rwgm = { fraction, parse, sum, range };
}
