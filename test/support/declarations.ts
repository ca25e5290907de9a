/** Compares two sets of type declarations member by member, so a class may be renamed but may lose nothing. */
import ts from "typescript";

const { TypeFlags, SymbolFlags, SignatureKind } = ts;
const OPEN = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.Instantiable;
const STRUCTURED = TypeFlags.Object | TypeFlags.Intersection;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const isOptional = (symbol) => (symbol.flags & SymbolFlags.Optional) !== 0;
const isPublic = ({ valueDeclaration }) =>
  !valueDeclaration || (ts.getCombinedModifierFlags(valueDeclaration) & HIDDEN) === 0;
const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);
const isNullish = (type) => (type.flags & (TypeFlags.Undefined | TypeFlags.Null)) !== 0;

class Comparison {
  breaks = [];
  seen = new Map();

  constructor(program) {
    this.checker = program.getTypeChecker();
    this.program = program;
  }

  exportsOf(file) {
    const { checker } = this;
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(this.program.getSourceFile(file)));
    const resolve = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    return new Map(exported.map((symbol) => [symbol.name, resolve(symbol)]));
  }

  membersOf(type) {
    return new Map(
      this.checker
        .getPropertiesOfType(type)
        .filter(isPublic)
        .map((member) => [member.name, member]),
    );
  }

  types(was, now, path, isParameter = false) {
    if (was === now || was.flags & OPEN || this.seen.get(was)?.has(now)) return;
    this.seen.set(was, (this.seen.get(was) ?? new Set()).add(now));
    if (!isParameter && alternativesOf(now).some(isNullish) && !alternativesOf(was).some(isNullish))
      this.breaks.push(`${path} may now be absent`);
    for (const alternative of alternativesOf(was)) {
      const counterpart = alternative.flags & STRUCTURED ? this.nearest(alternative, now) : undefined;
      if (counterpart) this.objects(alternative, counterpart, path);
      else if (!(alternative.flags & OPEN) && !this.checker.isTypeAssignableTo(alternative, now))
        this.breaks.push(`${path} can no longer be ${this.checker.typeToString(alternative)}`);
    }
  }

  /** The alternative of `now` that shares the most members, and the most literal values, with `was`. */
  nearest(was, now) {
    const { checker } = this;
    const likeness = (candidate) => {
      let score = candidate.symbol && candidate.symbol === was.symbol ? 1000 : 0;
      const members = this.membersOf(candidate);
      for (const [name, member] of this.membersOf(was)) {
        if (!members.has(name)) continue;
        const type = checker.getTypeOfSymbol(member);
        score += type.isLiteral() && type === checker.getTypeOfSymbol(members.get(name)) ? 100 : 1;
      }
      return score - members.size / 1000;
    };
    const candidates = alternativesOf(now).filter((candidate) => candidate.flags & STRUCTURED);
    return candidates.toSorted((a, b) => likeness(b) - likeness(a))[0];
  }

  objects(was, now, path) {
    const { checker } = this;
    if (was === now) return;
    const isSameGeneric = was.target && was.target === now.target && was.objectFlags & ts.ObjectFlags.Reference;
    // A tuple may grow, as long as its old elements stay.
    const isLongerTuple =
      [was, now].every((type) => checker.isTupleType(type)) && now.target.fixedLength >= was.target.fixedLength;
    if (isSameGeneric || isLongerTuple) {
      const given = checker.getTypeArguments(now);
      return checker.getTypeArguments(was).forEach((type, at) => this.types(type, given[at], `${path}<${at}>`));
    }
    const members = this.membersOf(now);
    for (const [name, member] of this.membersOf(was)) {
      const kept = members.get(name);
      if (kept) this.types(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(kept), `${path}.${name}`);
      else this.breaks.push(`${path}.${name} is gone`);
    }
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      const signatures = checker.getSignaturesOfType(now, kind);
      checker.getSignaturesOfType(was, kind).forEach((each, at) => this.signatures(each, signatures[at], path));
    }
    const [wasIndexed, nowIndexed] = [was.getStringIndexType(), now.getStringIndexType()];
    if (wasIndexed && nowIndexed) this.types(wasIndexed, nowIndexed, `${path}[]`);
    else if (wasIndexed) this.breaks.push(`${path} no longer takes any key`);
  }

  signatures(was, now, path) {
    const { checker } = this;
    if (!now) return void this.breaks.push(`${path} can no longer be called as it was`);
    if (now.minArgumentCount > was.minArgumentCount) this.breaks.push(`${path}() needs more arguments`);
    was.parameters.forEach((parameter, at) => {
      const kept = now.parameters[at];
      const place = `${path}(${parameter.name})`;
      if (kept) this.types(checker.getTypeOfSymbol(parameter), checker.getTypeOfSymbol(kept), place, true);
      else this.breaks.push(`${place} is gone`);
    });
    if (!(was.getReturnType().flags & TypeFlags.Void))
      this.types(was.getReturnType(), now.getReturnType(), `${path}()`);
  }

  newDemands(was, now, path) {
    const earlier = this.membersOf(was);
    for (const [name, member] of this.membersOf(now))
      if (!isOptional(member) && (!earlier.has(name) || isOptional(earlier.get(name))))
        this.breaks.push(`${path}.${name} is newly required`);
  }
}

/**
 * What a program written against `released` would miss in `current`. `implemented` names the types whose values such a
 * program makes, so that they may not gain a required member. `typesOnly` names classes that were exported as types.
 */
export function breaksBetween(released, current, { implemented = [], typesOnly = [] } = {}) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: ["node"] };
  const comparison = new Comparison(ts.createProgram([released, current], options));
  const { checker, breaks } = comparison;
  const exported = comparison.exportsOf(current);
  for (const [name, was] of comparison.exportsOf(released)) {
    const now = exported.get(name);
    if (!now) {
      breaks.push(`${name} is gone`);
      continue;
    }
    if (was.flags & SymbolFlags.Type) {
      const declared = [was, now].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
      comparison.types(...declared, name);
      if (implemented.includes(name)) comparison.newDemands(...declared, name);
    }
    if (was.flags & SymbolFlags.Value && !typesOnly.includes(name))
      comparison.types(checker.getTypeOfSymbol(was), checker.getTypeOfSymbol(now), `typeof ${name}`);
  }
  return breaks;
}
