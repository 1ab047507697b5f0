"""Void as a `Term`, so that its programs can be made in the same way."""

from tests.course.terms import RULE_NAMES, USUAL_MEANINGS, Term


class VoidTerm(Term):
    def __init__(self):
        super().__init__(0)
        self.comment, self.names, self.scope, self.bits = ("&", "line"), None, "local", 16
        self.block_marks, self.end, self.negating = ["void", "return"], ";", None
        self.words = {"declare": "var", "read": "scan", "write": "print"}
        self.rule_of = {role: f"<{role}>" for role in RULE_NAMES}
        rules = {
            "program": "<declarations> <block>",
            "block": "void <declarations> <stats> return",
            "declarations": " | var Identifier : Integer <declarations>",
            "stats": "<stat> ; | <stat> ; <stats>",
            "stat": "<read> | <write> | <block> | <if> | <while> | <assign>",
            "read": "scan Identifier",
            "write": "print <expr>",
            "if": "cond [ <expr> <RO> <expr> ] <stat>",
            "while": "iter [ <expr> <RO> <expr> ] <stat>",
            "assign": "Identifier = <expr>",
            "RO": "< | > | = | = < | = > | < >",
            "expr": "<A> + <expr> | <A> - <expr> | <A>",
            "A": "<N> / <A> | <N>",
            "N": "<F> * <N> | <F>",
            "F": "% <F> | <R>",
            "R": "( <expr> ) | Identifier | Integer",
        }
        self.rules = {f"<{n}>": [a.split() for a in body.split("|")] for n, body in rules.items()}
        self.helpers = {"<stats>"}
        self.roles = {rule: role for role, rule in self.rule_of.items() if rule in self.rules}
        self.meanings = {" ".join(marks): name for marks, name in USUAL_MEANINGS.items()}
        self.meanings["="] = "equal"
