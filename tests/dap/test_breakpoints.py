from tests.dap.programs import ENDLESS, FACTORIAL, SUM


def test_a_line_without_code_moves_to_the_next_with_some(client):
    client.start("sum.mez", SUM, [4, 5, 9, 500])
    assert [each.get("line") for each in client.breakpoints] == [6, 6, None, None]
    assert client.breakpoints[2]["message"] == "no code runs from here on"
    ids = [each["id"] for each in client.breakpoints]
    assert client.event("stopped")["hitBreakpointIds"] == ids[:2]


def test_a_line_inside_a_statement_moves_to_its_start(client):
    client.start("long.mez", "Num n;\nprint(n,\n  n + 1);\nprint(0);", [3])
    assert client.stop() == ("breakpoint", 2)


def test_the_first_statement(client):
    client.start("sum.mez", SUM, [1])
    assert client.stop() == ("breakpoint", 1)
    assert client.finish() == 0


def test_the_head_of_a_loop_stops_at_each_test(client):
    client.start("sum.mez", SUM, [{"line": 2, "condition": "i > 4"}])
    client.stop()
    assert client.evaluate("i") == "5"
    client.move("continue")
    assert client.evaluate("i") == "6"


def test_a_column_picks_a_statement_of_its_line(client):
    client.enter("sum.mez", SUM)
    found = client.call("breakpointLocations", source={"path": client.path}, line=2)
    assert [each["column"] for each in found["breakpoints"]] == [1, 6, 25]
    assert client.set_breakpoints({"line": 2, "column": 25})[0]["column"] == 25
    client.move("continue")
    assert client.values() == {"total": "1", "i": "1"}


def test_hit_counts_follow_the_run_both_ways(client):
    every_other = {"line": 3, "hitCondition": "% 2"}
    client.start("sum.mez", SUM, [every_other])
    client.stop()
    seen = [client.evaluate("i")]
    for command in ("continue", "reverseContinue", "stepBack", "continue", "next", "continue"):
        # Setting another breakpoint must not reset the count.
        client.set_breakpoints(every_other, 8)
        client.move(command)
        seen.append(client.evaluate("i"))
    assert seen == ["2", "4", "2", "2", "2", "2", "4"]


def test_a_log_point_writes_among_the_output_and_does_not_stop(client):
    log = {"line": 6, "logMessage": "i={i}, {total / (i - 2)}", "hitCondition": "<= 2"}
    client.start("sum.mez", SUM, [log])
    assert client.exit_status() == 0
    texts = [each["body"]["output"] for each in client.messages if each.get("event") == "output"]
    assert "".join(texts).startswith("i=1, -1\n1\ni=2, <this divides by zero>\n3\n6\n")


def test_breakpoints_that_cannot_work_say_why(client):
    client.enter(
        "sum.mez",
        SUM,
        [
            {"line": 8, "condition": "i > 1"},
            {"line": 8, "hitCondition": "often"},
            {"line": 8, "logMessage": "{totl}"},
        ],
    )
    assert [(each["verified"], each["message"]) for each in client.breakpoints] == [
        (False, '"i" is not declared here'),
        (False, '"often" is not a hit count; write one like 3, >= 3 or % 3'),
        (False, '"totl" is not declared here'),
    ]


def test_a_condition_that_fails_stops_and_says_why(client):
    client.start("sum.mez", SUM, [{"line": 3, "condition": "1 / total > 5"}])
    assert client.stop() == ("breakpoint", 3)
    assert client.output("console") == "the condition 1 / total > 5 failed: this divides by zero\n"


def test_breakpoints_of_another_file_leave_these_alone(client):
    client.enter("sum.mez", SUM, [8])
    other = client.call("setBreakpoints", source={"path": "other.mez"}, breakpoints=[{"line": 3}])
    assert not other["breakpoints"][0]["verified"]
    assert client.move("continue") == ("breakpoint", 8)


def test_one_set_while_the_program_runs(client):
    client.start("endless.mez", ENDLESS)
    client.set_breakpoints(3)
    assert client.stop() == ("breakpoint", 3)


def test_a_function(client):
    client.enter("factorial.fnc", FACTORIAL)
    wanted = [{"name": "factorial", "condition": "n == 1"}, {"name": "nothing"}]
    found = client.call("setFunctionBreakpoints", breakpoints=wanted)["breakpoints"]
    assert [each["verified"] for each in found] == [True, False]
    assert client.move("continue") == ("function breakpoint", 4)
    assert len(client.frames()) == 4


def test_a_watched_local_is_watched_in_every_call(client):
    client.start("factorial.fnc", FACTORIAL, [4])
    client.stop()
    client.set_breakpoints()
    data = client.call("dataBreakpointInfo", name="result")["dataId"]
    client.call("setDataBreakpoints", breakpoints=[{"dataId": data}])
    assert client.lines("continue", 2) == [6, 6]
    assert client.output("console") == "result changed from 1 to 2\nresult changed from 1 to 6\n"


def test_what_cannot_be_watched(client):
    client.enter("sum.mez", SUM)
    for name in ("PC", "stack", "1 + 1", "nothing"):
        assert client.call("dataBreakpointInfo", name=name)["dataId"] is None
    wanted = [{"dataId": "nothing"}, {"dataId": "/total/0@3"}]
    found = client.call("setDataBreakpoints", breakpoints=wanted)["breakpoints"]
    assert [each["verified"] for each in found] == [False, False]


def test_an_error_stops_with_the_state_intact(client):
    client.start("index.mez", "Num a[2] = {4, 5};\nNum i = 2;\nprint(a[i]);")
    assert client.event("stopped")["text"] == 'index 2 is outside the array "a"'
    assert client.values() == {"a": "{4, 5}", "i": "2"}
    assert "index.mez:3:7" in client.output("stderr")

    assert client.move("stepBack") == ("step", 3)
    client.type("i = 1")
    assert (client.finish(), client.output()) == (0, "5\n")


def test_errors_need_not_stop(client):
    client.enter("zero.mez", "Num n;\nprint(1 / n);")
    client.call("setExceptionBreakpoints", filters=[])
    assert client.finish() == 3
    assert "division-by-zero" in client.output("stderr")
