import * as a from 'attrium';
import { table } from 'attrium/sql';

const money = a.decimal({ precision: 10, scale: 2, min: 0 });
const maybeText = (maxLength: number) => a.string({ maxLength, nullable: true });
const cents = (amount: string) => Number(amount.replace('.', ''));

export class InvoiceLine extends a.model({
  InvoiceLineId: a.integer({ optional: true }),
  TrackId: a.integer(),
  UnitPrice: money,
  Quantity: a.integer({ min: 1 }),
}) {}

const sumOf = (lines: readonly InvoiceLine[]) =>
  lines.reduce((sum, line) => sum + cents(line.UnitPrice) * line.Quantity, 0);

/** The columns of an invoice, but for its total. */
export const invoiceHead = {
  InvoiceId: a.integer(),
  CustomerId: a.integer(),
  InvoiceDate: a.datetime({ assumeUtc: true }),
  BillingAddress: maybeText(70),
  BillingCity: maybeText(40),
  BillingState: maybeText(40),
  BillingCountry: maybeText(40),
  BillingPostalCode: maybeText(10),
};

/** An invoice of the Chinook database. */
export class Invoice extends a.model(
  {
    ...invoiceHead,
    Total: money,
    lines: a.list(InvoiceLine),
  },
  { invariants: { 'the total is the sum': (bill) => cents(bill.Total) === sumOf(bill.lines) } },
) {
  /** Adds one to the quantity of some lines. */
  addTo(lines: readonly InvoiceLine[]) {
    a.transaction(() => {
      for (const line of lines) line.Quantity++;
      this.Total = (sumOf(this.lines) / 100).toFixed(2);
    });
    return this;
  }
}

const lines = table(InvoiceLine, { name: 'InvoiceLine', key: 'InvoiceLineId' });

export const invoices = table(Invoice, {
  name: 'Invoice',
  key: 'InvoiceId',
  children: { lines: { table: lines, parent: 'InvoiceId' } },
});
