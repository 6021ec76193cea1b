"""Finds the mutants of a Rust file, and writes the file with all of them in it, each behind a switch."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

import tree_sitter_rust
from tree_sitter import Language, Node, Parser


def table(text: str) -> dict[str, list[str]]:
    return {old: new for old, *new in map(str.split, text.split(","))}


OPERATORS = table(
    "+ -, - +, * +, / *, % /, << >>, >> <<, & |, | &, ^ |, && ||, || &&, == !=, != ==, < <= >, <= < >, > >= <, >= > <,"
    "+= -=, -= +=, *= +=, /= *=, %= /=, <<= >>=, >>= <<=, &= |=, |= &=, ^= |="
)
METHODS = table(
    "min max, max min, any all, all any, floor ceil, ceil floor, next_up next_down, next_down next_up, is_lt is_le,"
    "is_le is_lt, is_gt is_ge, is_ge is_gt, saturating_add saturating_sub, saturating_sub saturating_add,"
    "wrapping_add wrapping_sub, wrapping_sub wrapping_add, sum difference, difference sum"
)
# Parts of the names of vector instructions.
INSTRUCTIONS = table("_add_ _sub_, _sub_ _add_, _fmadd_ _fmsub_, _fmsub_ _fmadd_, _fnmadd_ _fmadd_, 52lo_ 52hi_, 52hi_ 52lo_")
# Comparisons that differ from the original only at a tie.
AT_TIES = {("<", "<="), ("<=", "<"), (">", ">="), (">=", ">")}
OPTIONAL_METHODS = {"abs", "next_up", "next_down", "negated", "reverse"}
# No switch can stand in these. The arguments of macros are not parsed at all.
CONSTANT = {"const_item", "static_item", "const_block", "attribute_item", "type_arguments", "macro_invocation", "enum_item"}
# An error further than this from every mutant is the source's own.
BLAMED_BYTES = 600
CONSTANT_FIELDS = {"pattern", "type", "return_type", "length", "field", "parameters"}


@dataclass(eq=False)
class Mutant:
    file: Path
    line: int
    # It has no line number, so that it outlives edits elsewhere.
    name: str
    function: str
    label: str
    text: bytes
    number: int = 0
    compiles: bool = True
    written_at: range = range(0)


@dataclass
class Site:
    node: Node
    mutants: list[Mutant]
    written_at: range = range(0)
    inner: list["Site"] = field(default_factory=list)


def text_of(node: Node | None) -> str:
    return node.text.decode() if node and node.text else ""


def replaced(node: Node, part: Node, new: str) -> str:
    whole = node.text or b""
    return (whole[: part.start_byte - node.start_byte] + new.encode() + whole[part.end_byte - node.start_byte :]).decode()


def changes(node: Node, role: str | None) -> Iterator[tuple[str, str]]:
    """Each change's label, and the text that takes the node's place."""
    child, text = node.child_by_field_name, text_of(node)
    parent = node.parent.type if node.parent else ""
    is_test = parent == "let_chain" or (role == "condition" and parent != "while_expression")
    if is_test and node.is_named and not node.type.startswith("let_") and "comment" not in node.type:
        yield from ((value, value) for value in ("true", "false"))
    if node.type in ("binary_expression", "compound_assignment_expr") and (operator := child("operator")):
        # The brackets keep the operands whole under an operator of another precedence.
        left, right = text_of(child("left")), text_of(child("right"))
        yield from ((new, f"({left}) {new} ({right})") for new in OPERATORS[operator.type])
    elif node.type == "unary_expression" and text[0] in "-!":
        yield f"no {text[0]}", text[1:]
    elif node.type == "boolean_literal":
        yield "flipped", f"!{text}"
    elif node.type == "integer_literal" and not text.endswith(("f32", "f64")):
        yield "+ 1", f"{text} + 1"
        yield from [("- 1", f"{text} - 1")] if text != "0" else []
    elif node.type == "float_literal":
        yield "changed", "1.0" if text == "0.0" else f"{text} * 2.0"
    elif node.type == "call_expression" and (callee := child("function")) and (method := callee.child_by_field_name("field")):
        yield from ((new, replaced(node, method, new)) for new in METHODS.get(text_of(method), []))
        if text_of(method) in OPTIONAL_METHODS:
            yield f"no {text_of(method)}", text_of(callee.child_by_field_name("value"))
    elif node.type == "call_expression" and (callee := child("function")) and (name := text_of(callee)).startswith("_mm"):
        yield from ((new, replaced(node, callee, name.replace(old, new))) for old, (new,) in INSTRUCTIONS.items() if old in name)
    is_statement = parent == "expression_statement" and node.next_sibling is not None
    if is_statement and node.type in ("call_expression", "try_expression", "assignment_expression"):
        yield "left out", ""


class SourceFile:
    def __init__(self, root: Path, path: Path) -> None:
        self.path, self.source = path, (root / path).read_bytes()
        self.sites: list[Site] = []
        self.seen: Counter[str] = Counter()
        self.outermost = self.search(Parser(Language(tree_sitter_rust.language())).parse(self.source).root_node, None, "")

    def search(self, node: Node, role: str | None, function: str) -> list[Site]:
        is_guarded_pattern = node.type == "match_pattern"
        if node.type in CONSTANT or (role in CONSTANT_FIELDS and not is_guarded_pattern):
            return []
        if text_of(node.prev_named_sibling).startswith(("#[cfg(test)]", "#[test]")):
            return []
        if node.type == "function_item":
            if any(child.type == "function_modifiers" and "const" in text_of(child) for child in node.children):
                return []
            function = text_of(node.child_by_field_name("name"))
        inner = [
            site
            for place, child in enumerate(node.children)
            if not is_guarded_pattern or place > 0
            for site in self.search(child, node.field_name_for_child(place), function)
        ]
        mutants = [self.mutant(node, function, *change) for change in changes(node, role)] if function else []
        if not mutants:
            return inner
        self.sites.append(Site(node, mutants, inner=inner))
        return self.sites[-1:]

    def mutant(self, node: Node, function: str, label: str, text: str) -> Mutant:
        context = node.parent if node.parent and node.type.endswith("literal") else node
        if context.parent and context.type == "arguments":
            context = context.parent
        shown = " ".join(replaced(context, node, f"[{text_of(node)}]" if context != node else text_of(node)).split())
        name = f"{self.path.relative_to('src/trusted')} {function}: {shown if len(shown) < 70 else shown[:40] + '…' + shown[-25:]} => {label}"
        self.seen[name] += 1
        name += f" #{self.seen[name]}" if self.seen[name] > 1 else ""
        return Mutant(self.path, node.start_point[0] + 1, name, f"{self.path} {function}", label, text.encode())

    def mutants(self) -> list[Mutant]:
        return [mutant for site in self.sites for mutant in site.mutants]

    def instrumented(self) -> bytes:
        output = bytearray()
        self.write(output, self.outermost, 0, len(self.source))
        return bytes(output)

    def write(self, output: bytearray, sites: list[Site], start: int, end: int) -> None:
        for site in sites:
            if start <= site.node.start_byte < end:
                output += self.source[start : site.node.start_byte]
                opening = len(output)
                self.write_site(output, site)
                site.written_at, start = range(opening, len(output)), site.node.end_byte
        output += self.source[start:end]

    def write_site(self, output: bytearray, site: Site) -> None:
        """A mutant that goes through `either` counts as reached only where its value differs, which spares most tests."""

        def put(mutant: Mutant, text: bytes) -> None:
            mutant.written_at = range(len(output), len(output) + len(text))
            output.extend(text)

        child, mutants = site.node.child_by_field_name, [mutant for mutant in site.mutants if mutant.compiles]
        forced = [mutant for mutant in mutants if mutant.label in ("true", "false")]
        at_tie = next((mutant for mutant in mutants if (text_of(child("operator")), mutant.label) in AT_TIES), None)
        others = [mutant for mutant in mutants if mutant not in (*forced, at_tie)]
        # A statement's value is dropped, so that it can be left out whatever its type.
        ending = b";" if any(not mutant.text for mutant in others) else b""
        for mutant in forced:
            put(mutant, b"crate::mutation::either(%d, %s, " % (mutant.number, mutant.text))
        output += b"(" if others else b""
        for mutant in others:
            put(mutant, b"if crate::mutation::on(%d) { %s%s } else " % (mutant.number, mutant.text, ending))
        output += b"{ " if others else b""
        if at_tie and (left := child("left")) and (right := child("right")):
            output += b"(match (&("
            self.write(output, site.inner, left.start_byte, left.end_byte)
            output += b"), &("
            self.write(output, site.inner, right.start_byte, right.end_byte)
            choice = f"crate::mutation::either({at_tie.number}, *x_ {at_tie.label} *y_, *x_ {text_of(child('operator'))} *y_)"
            put(at_tie, b")) { (x_, y_) => %s })" % choice.encode())
        else:
            self.write(output, site.inner, site.node.start_byte, site.node.end_byte)
        output += (ending + b" })" if others else b"") + b")" * len(forced)

    def blame(self, spans: list[range]) -> list[Mutant]:
        """The mutants that an error at these places is most likely due to."""
        sites = [site for site in self.sites if any(mutant.compiles for mutant in site.mutants)]
        live = [mutant for site in sites for mutant in site.mutants if mutant.compiles]
        for span in spans:
            if inside := [mutant for mutant in live if span.start in mutant.written_at]:
                return inside
        if not sites:
            return []

        def distance(site: Site) -> tuple[int, int]:
            at = site.written_at
            return min(max(at.start - span.stop, span.start - at.stop, 0) for span in spans), len(at)

        nearest = min(sites, key=distance)
        return [mutant for mutant in nearest.mutants if mutant.compiles and distance(nearest)[0] < BLAMED_BYTES]
