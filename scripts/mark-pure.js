// A user's bundler drops an unused statement of a file only if it can prove that the statement has
// no effect. It cannot for a call, a spread, a computed key and much else. Loading the package has
// no effect that anyone relies on, so this marks every top-level declaration as pure.
import MagicString from 'magic-string';

const PURE = '/* @__PURE__ */ ';

const isWellKnownSymbol = ({ type, object }) =>
  type === 'MemberExpression' && object.name === 'Symbol';

/** Whether any bundler can see that this part of an expression does nothing. */
function isPlain(node) {
  switch (node?.type) {
    case undefined:
    case 'Literal':
    case 'Identifier':
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return true;
    case 'TemplateLiteral':
      return !node.expressions.length;
    case 'UnaryExpression':
      return node.argument.type === 'Literal';
    case 'ArrayExpression':
      return node.elements.every(isPlain);
    case 'ObjectExpression':
      return node.properties.every(isPlain);
    case 'ClassExpression':
      return isPlain(node.superClass) && node.body.body.every(isPlain);
    case 'Property':
    case 'MethodDefinition':
    case 'PropertyDefinition': {
      const isRunLater = node.type === 'PropertyDefinition' && !node.static;
      return (!node.computed || isWellKnownSymbol(node.key)) && (isRunLater || isPlain(node.value));
    }
    default:
      return false;
  }
}

/** Whether this is a call that a mark alone makes pure. The mark does not cover its arguments. */
const isPlainCall = ({ type, callee, arguments: given }) =>
  (type === 'CallExpression' || type === 'NewExpression') &&
  (isPlain(callee) || isWellKnownSymbol(callee)) &&
  given.every(isPlain);

/** A Rolldown plugin for the output. */
export const markPure = {
  name: 'mark-pure',
  renderChunk(code) {
    const marked = new MagicString(code);
    for (const { type, kind, start, declarations } of this.parse(code).body) {
      if (type !== 'VariableDeclaration') continue;
      // Rolldown declares a class with `var`, which V8 cannot take for a constant.
      if (kind === 'var' && declarations[0].init?.type === 'ClassExpression') {
        marked.update(start, start + kind.length, 'const');
      }
      for (const { id, init } of declarations) {
        if (isPlain(init)) continue;
        if (isPlainCall(init)) {
          if (!code.endsWith(PURE, init.start)) marked.appendLeft(init.start, PURE);
          continue;
        }
        // Inside a function, a class no longer takes its name from the variable.
        if (init.type === 'ClassExpression' && !init.id) {
          marked.appendLeft(init.start + 'class'.length, ` ${id.name}`);
        }
        const from = code.endsWith(PURE, init.start) ? init.start - PURE.length : init.start;
        marked.appendLeft(from, `${PURE}(() => (`).appendRight(init.end, '))()');
      }
    }
    return { code: marked.toString(), map: marked.generateMap({ hires: 'boundary' }) };
  },
};
