import * as a from 'attrium';
import * as models from './models.js';

const components = a.toOpenApi({
  NewCustomer: { input: models.NewCustomer },
  NewOrder: { input: models.NewOrder },
  OrderPatch: { input: models.OrderPatch },
  Customer: { output: models.PublicCustomer },
  Order: { output: models.Order },
  OrderPage: { output: models.OrderPage },
  Problem: { output: models.Problem },
});

function body(name: keyof typeof components.schemas, description: string, type = 'json') {
  const schema = { $ref: `#/components/schemas/${name}` };
  return { description, content: { [`application/${type}`]: { schema } } };
}

const invalid = { 422: body('Problem', 'Invalid values, by field') };
const badBody = { 400: body('Problem', 'Not JSON'), 413: body('Problem', 'Too large'), ...invalid };
const missing = { 404: body('Problem', 'Not found') };
const failed = { 500: body('Problem', 'Internal error') };

const byId = [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }];
const filters = Object.entries(a.toJsonSchema(models.OrderQuery).properties ?? {});

export const openApi = {
  openapi: '3.1.0',
  info: { title: 'Orders', version: '1' },
  components,
  paths: {
    '/customers': {
      post: {
        requestBody: { required: true, ...body('NewCustomer', 'Who signs up') },
        responses: { 201: body('Customer', 'The new customer'), ...badBody, ...failed },
      },
    },
    '/customers/{id}': {
      parameters: byId,
      get: { responses: { 200: body('Customer', 'The customer'), ...missing, ...failed } },
    },
    '/orders': {
      post: {
        requestBody: { required: true, ...body('NewOrder', 'What is ordered') },
        responses: { 201: body('Order', 'The new order'), ...badBody, ...failed },
      },
      get: {
        parameters: filters.map(([name, schema]) => ({ name, in: 'query', schema })),
        responses: { 200: body('OrderPage', 'Orders, newest first'), ...invalid, ...failed },
      },
    },
    '/orders/{id}': {
      parameters: byId,
      get: { responses: { 200: body('Order', 'The order'), ...missing, ...failed } },
      patch: {
        requestBody: { required: true, ...body('OrderPatch', 'The changes', 'merge-patch+json') },
        responses: {
          200: body('Order', 'The changed order'),
          409: body('Problem', 'The order has another version'),
          ...badBody,
          ...missing,
          ...failed,
        },
      },
    },
  },
};
