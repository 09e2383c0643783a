export { type Contract, ContractError, contract } from './contract.js';
export { dynamic, type Hooks } from './dynamic.js';
export { inherit, mro, type Trait, trait } from './trait.js';
