"""A small course language, for the tests of both servers and of Neovim."""

BNF = """\
<program> -> start <vars> <block>
<block>   -> begin <vars> <stats> end
<vars>    -> empty | let Identifier : Integer <vars>
<expr>    -> <R> + <expr> | <R> * <expr> | <R>
<R>       -> ( <expr> ) | Identifier | Integer
<stats>   -> <stat> <more>
<more>    -> empty | <stat> <more>
<stat>    -> <in> ; | <out> ; | <block> | <if> | <assign> ;
<in>      -> ask Identifier
<out>     -> say <expr>
<if>      -> when [ <expr> <RO> <expr> ] <stat>
<assign>  -> Identifier := <expr>
<RO>      -> < | > | ==
"""
DEFINITION = f"""\
title = "Sprout"
extensions = [".sprout", ".void"]
comments = [["#", "line"]]
grammar = '''
{BNF}'''
"""
DOUBLE = "start let n : 0 # twice\nbegin\n    ask n ;\n    say n * 2 ;\nend\n"
BROKEN = DEFINITION.replace("<out> ;", "<out> ; | <lost>").replace("title =", "titel =")
