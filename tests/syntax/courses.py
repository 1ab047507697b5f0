"""Two course languages that are as awkward as a handout may be, with a program in each."""

from mez.languages.finding import course

# Marks with two jobs, operators of several tokens, and marks after a body.
KNOT = course('''
title = "Knot"
comments = [["!", "!"]]
names = "[a-z$][a-z0-9]*"
grammar = """
<program> -> BEGIN <vars> main <block> END
<block>   -> { <vars> <stats> }
<vars>    -> empty | new <list> . <vars>
<list>    -> Identifier ~ Integer | Identifier ~ Integer <list>
<stats>   -> <stat> | <stat> <stats>
<stat>    -> <in> . | <out> . | <assign> . | <block> | <if> . | <loop> . | <until> .
           | <label> . | <goto> .
<in>      -> ask > Identifier
<out>     -> Print [ <expr> ]
<assign>  -> let Identifier < < <expr>
<if>      -> If ( ( <expr> <RO> <expr> ) ) then <stat>
           | If ( ( <expr> <RO> <expr> ) ) then <stat> or <stat>
<loop>    -> again [ <expr> <RO> <expr> ] <stat>
<until>   -> again <stat> till [ <expr> <RO> <expr> ]
<label>   -> here Identifier
<goto>    -> go Identifier
<RO>      -> < | < < | [ = ] | ~ | is
<expr>    -> <expr> - <term> | <expr> + <term> | <term>
<term>    -> <sign> * <term> | <sign> / <term> | <sign>
<sign>    -> . <sign> | * <sign> | <atom>
<atom>    -> ( <expr> ) | Identifier | Integer
"""

[meanings]
"< <" = "at-most"
"[ = ]" = "same-signs"
"~" = "not-equal"
"is" = "equal"
''')
KNOT_PROGRAM = """\
BEGIN
! How many rounds !
new $n ~ 3 sum ~ 0 .
main {
    ask > $n .
    here top .
    If ( ( $n [ = ] . 1 ) ) then Print [ * $n ] .
    or {
        new i ~ 0 .
        again [ i < < $n ] let i < < i + 1 . .
        let sum < < sum + i .
    } .
    again {
        let $n < < $n - 1 .
    } till [ $n < 1 ] .
    If ( ( sum is 0 ) ) then go top . .
    Print [ sum / 2 ] .
}
END
"""

# No terminators, a statement that starts with a mark, and bodies that must be blocks.
TERSE = course('''
title = "Terse"
comments = [["@", "space"]]
scope = "global"
grammar = """
<program> -> <vars> <block>
<block>   -> open <vars> <stats> shut
<vars>    -> empty | Var Identifier <more>
<more>    -> empty | : : Identifier <more>
<stats>   -> <stat> | <stat> <stats>
<stat>    -> <in> | <out> | <assign> | <block> | <if> | <loop>
<in>      -> get Identifier
<out>     -> put <expr>
<assign>  -> Identifier = = <expr>
<if>      -> [ <expr> <RO> <expr> ] Iff <block>
<loop>    -> loop < <expr> <RO> <expr> > <block>
<RO>      -> > | .le. | =
<expr>    -> <sign> + <expr> | <sign> - <expr> | <sign>
<sign>    -> - <atom> | <atom>
<atom>    -> ( <expr> ) | Identifier | Integer
"""

[meanings]
".le." = "at-most"
''')
TERSE_PROGRAM = """\
Var a : : b
open
    get a @the_count
    loop < a > 0 >
    open
        Var c
        a = = a - 1
        c = = - a
        b = = b + c
    shut
    [ b .le. c ] Iff
    open
        put b
    shut
shut
"""

COURSES = {"knot": KNOT, "terse": TERSE}
COURSE_PROGRAMS = {"knot": KNOT_PROGRAM, "terse": TERSE_PROGRAM}
