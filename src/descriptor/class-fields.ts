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
const NAME = /^[#["'$\p{ID_Continue}]/u;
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

/** Whether the token at `index` of a class body is the first of a member. */
function startsMember(body: Token[], index: number): boolean {
  const [before, token] = body.slice(index - 1, index + 1) as [Token, Token];
  if (/^[{;]$/.test(before.text)) return true;
  const isOperator = token.text === 'in' || token.text === 'instanceof';
  return !isOperator && before.endsValue && (token.startsLine || before.text === '}');
}

/** Whether the token at `index` of a class body names an instance field, or starts its computed name. */
function namesField(body: Token[], index: number): boolean {
  const [before, token] = body.slice(index - 1, index + 1) as [Token, Token];
  const after = body[index + (token.text === '[' ? 2 : 1)] as Token;
  const isModified = MODIFIER.test(before.text) && startsMember(body, index - 1);
  const endsLine = after.startsLine && after.text !== '(' && !MODIFIER.test(token.text);
  const endsName = endsLine || /^[=;}]$/.test(after.text);
  return NAME.test(token.text) && startsMember(body, index) && !isModified && endsName;
}

function unquote({ text }: Token): string {
  return text.replace(/^["']|["']$/g, '');
}

/** What the source of one class tells of what happens when it is constructed. */
interface ClassOutline {
  /** The names of its public instance fields. */
  readonly fields: string[];
  /** The names that it may define as fields, through a function that a compiler has renamed. */
  readonly possibleFields: string[];
  /** Whether it may have a field of any name. */
  readonly hasComputedField: boolean;
  readonly hasConstructor: boolean;
  /** Whether it has a constructor, or any field or initialiser. */
  readonly addsToConstruction: boolean;
}

/** Reads the source of a class, or of a function that stands for one. */
export function outlineOf(source: string): ClassOutline {
  const tokens = tokensOf(source);
  // The heritage may hold braces too, so the body is the last pair.
  const whole = tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '{' && !depth));
  const isClass = tokens[0]?.text === 'class';
  const body = isClass ? whole.filter(({ depth }) => depth < 2) : [];
  const declared = body.filter(({ depth }, index) => depth && namesField(body, index)).map(unquote);
  const fields = declared.filter((name) => !/^[#[]/.test(name));
  const hasConstructor = !isClass || body.some((token) => unquote(token) === 'constructor');

  // For older targets, compilers turn a field into a call such as `__publicField(this, "name")`.
  const possibleFields: string[] = [];
  whole.forEach((token, index) => {
    if (!hasConstructor || whole[index - 2]?.text !== 'this') return;
    const call = whole.slice(index - 4, index).map(({ text }) => text);
    if (!/\(this,$/.test(call.join(''))) return;
    const isLowered =
      token.depth === 3 && /^(?:__publicField|_defineProperty)\d*$/.test(`${call[0]}`);
    (isLowered ? fields : possibleFields).push(unquote(token));
  });

  return {
    fields,
    possibleFields,
    hasComputedField: declared.includes('[') || !tokens.length,
    hasConstructor,
    addsToConstruction:
      hasConstructor ||
      declared.length > 0 ||
      body.some(
        ({ text }, index) => text === '@' || (text === '=' && body[index - 2]?.text !== 'static'),
      ),
  };
}

/**
 * Whether the source of a setter stores its value in a private member and does not pass it on, as
 * that of an `accessor` field does: natively, or through a compiler's function.
 */
export function storesPrivately(source: string): boolean {
  const words = tokensOf(source).map(({ text }) => text);
  if (words.some((word) => /super|Reflect/i.test(word))) return false;
  return words.some(
    (word, at) =>
      word[0] === '#' || /^(?:\(this,|\[nativecode)$/.test(words.slice(at, at + 3).join('')),
  );
}
