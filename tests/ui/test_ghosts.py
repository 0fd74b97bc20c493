"""Ghosts in the window."""


def test_a_click_on_a_ghost_moves_there_and_the_window_then_sleeps(app):
    from ikdemo.render import ghosts

    def settle():
        app.wake()
        for _ in range(300):
            app.tick()
            if not app._awake:
                return
        raise AssertionError("The window never came to rest.")

    sandbox = app.sandbox
    app.session("load arm; limits off; goal 1.2 0.6; solve; solutions")
    settle()
    goals, camera = sandbox.base.goals, app.screen.camera(app.screen.layout().panes[0])
    (other,) = (one for one in ghosts.place(camera, sandbox.solutions, sandbox.scene.pose) if not one.taken)
    x, y = other.lines[0].mean(axis=0).tolist()
    app.pointer.press((x, y), "left", set())
    app.pointer.release()
    settle()
    assert sandbox.solutions.at(sandbox.scene.pose) == other.number and sandbox.base.goals is goals
