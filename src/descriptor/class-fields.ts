interface Token {
  text: string;
  /** How many brackets are open around it. A bracket counts as outside itself. */
  depth: number;
  startsLine: boolean;
  /** Whether an expression can end here: then `/` divides, and a new line may start a member. */
  endsValue: boolean;
}

const SPACE = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const WORD = /#?[$\p{ID_Continue}]+|"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'/uy;
const TEMPLATE_PART = /[`}](?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/\w*/y;
const SIGN = /\+\+|--|=[=>]|[\s\S]/y;
const NAME = /^["'$\p{ID_Continue}]/u;
const MODIFIER = /^(?:static|get|set)$/;
const OPERATOR_WORD =
  /^(?:await|case|class|delete|do|else|extends|function|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

/** The tokens of JavaScript source; none if its brackets do not pair up, as after a misreading. */
function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  const open: string[] = [];
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const text = pattern.exec(source)?.[0] ?? '';
    at += text.length;
    return text;
  };
  while (at < source.length) {
    const startsLine = /[\n\r]/.test(take(SPACE));
    const last = tokens.at(-1);
    const inTemplate = source[at] === '`' || (source[at] === '}' && open.at(-1) === '`');
    const value = inTemplate
      ? take(TEMPLATE_PART)
      : take(WORD) || (last?.endsValue ? '' : take(PATTERN));
    const text = value || take(SIGN);

    const closer = /^[)\]}]/.test(text) && (inTemplate ? '`' : text);
    if (closer && open.pop() !== closer) return [];
    const depth = open.length;
    const awaited = inTemplate ? text.endsWith('{') && '`' : ')]}'[['(', '[', '{'].indexOf(text)];
    if (awaited) open.push(awaited);

    const endsValue = value
      ? !awaited && (last?.text === '.' || !OPERATOR_WORD.test(text))
      : !!closer || text === '++' || text === '--';
    tokens.push({ text, depth, startsLine, endsValue });
  }
  return open.length ? [] : tokens;
}

/** Whether the token at `index`, directly in a class body, is the name of an instance field. */
function namesField(body: Token[], index: number): boolean {
  const [before, token, after] = body.slice(index - 1, index + 2) as [Token, Token, Token];
  const isModified = MODIFIER.test(before.text) && startsMember(body, index - 1);
  const endsLine = after.startsLine && after.text !== '(' && !MODIFIER.test(token.text);
  const endsName = endsLine || /^[=;}]$/.test(after.text);
  return NAME.test(token.text) && startsMember(body, index) && !isModified && endsName;
}

function startsMember(body: Token[], index: number): boolean {
  const [before, token] = body.slice(index - 1, index + 1) as [Token, Token];
  if (/^[{;]$/.test(before.text)) return true;
  const isOperator = token.text === 'in' || token.text === 'instanceof';
  return !isOperator && before.endsValue && (token.startsLine || before.text === '}');
}

/** Whether the token is the name in `__publicField(this, "name")`, as compilers lower a field. */
function namesLoweredField(body: Token[], index: number): boolean {
  const call = body.slice(Math.max(index - 4, 0), index).map((token) => token.text);
  return /^(?:__publicField|_defineProperty)\d*\(this,$/.test(call.join(''));
}

/** The names of the public instance fields that the source of one class declares. */
export function classFields(source: string): string[] {
  if (!/^class\b/.test(source)) return [];
  const tokens = tokensOf(source);
  // The heritage may hold braces too, so the body is the last pair.
  const body = tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '{' && !depth));
  return body
    .filter(({ depth }, index) =>
      depth === 1 ? namesField(body, index) : depth === 3 && namesLoweredField(body, index),
    )
    .map(({ text }) => text.replace(/^["']|["']$/g, ''));
}
