import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Book } from './book.js';
import { Form } from './form.js';
import { Shelf } from './shelf.js';

const book = new Book({
  title: 'Dune',
  author: 'Frank Herbert',
  isbn: '0441013597',
  published: '2005-08-02',
  price: 12,
  tags: ['science fiction', 'classic'],
});

createRoot(document.querySelector('main') as HTMLElement).render(
  <StrictMode>
    <Form book={book} />
    <Shelf book={book} />
  </StrictMode>,
);
