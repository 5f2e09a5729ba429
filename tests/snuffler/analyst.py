"""Works the real Snuffler window, offscreen, with mouse and keyboard events."""

import os
import time
from unittest import mock

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PyQt5 import QtCore, QtGui, QtWidgets
from PyQt5.QtCore import Qt
from PyQt5.QtTest import QTest

PANEL = "Lg Source and Q"
LAPTOP = (1366, 740)


def open_window(start):
    """Call ``start``, and return the window that it opens, without entering Qt's endless loop."""
    from pyrocko.gui import util
    from pyrocko.gui.snuffler import snuffler_app

    app, windows = util.get_app(), []
    with (
        mock.patch.object(app, "exec_", lambda: windows.append(app.get_main_window())),
        mock.patch.object(snuffler_app, "SnufflerStartWizard"),  # Pyrocko's survey
    ):
        returned = start()
    return Analyst(windows[0], returned)


def pause():
    QtWidgets.QApplication.processEvents()
    time.sleep(0.005)  # unlike QTest.qWait, this lets other threads run


class Analyst:
    def __init__(self, window, returned=None):
        from obspy_lgsource.snuffler.panel import panel_of

        self.window, self.viewer, self.returned = window, window.get_view(), returned
        window.instant_close = True
        window.resize(*LAPTOP)
        self.panel = panel_of(self.viewer)
        if self.panel:
            self.dock = self.panel.dock
            self.menu(self.viewer.toggle_panel_menu, PANEL)

    def close(self):
        self.window.close()
        pause()

    def wait(self):
        deadline = time.monotonic() + 120
        pause()
        while (
            self.dock.worker.busy
            or self.panel.fetcher.busy
            or (self.tab and self.tab.figure.worker.busy)
        ):
            assert time.monotonic() < deadline, "the panel never finished"
            pause()

    @property
    def tab(self):
        return self.panel.results

    @property
    def result(self):
        return self.tab.outcome.result

    @property
    def status(self):
        return self.dock.status.text()

    def panels(self):
        docks = self.window.findChildren(QtWidgets.QDockWidget)
        return [dock for dock in docks if dock.windowTitle() == PANEL]

    def click(self, text, file=None, wait=True):
        """Click a button. ``file`` is typed into the file dialog that it opens."""
        buttons = self.window.findChildren(QtWidgets.QAbstractButton)
        (button,) = (b for b in buttons if b.text() == text and b.isVisible())
        if file:
            QtCore.QTimer.singleShot(0, lambda: _answer_dialog(file))
        QTest.mouseClick(button, Qt.LeftButton, pos=QtCore.QPoint(8, button.height() // 2))
        if wait:
            self.wait()

    def run(self):
        self.click("Run")
        return self.tab and self.result

    def menu(self, menu, text):
        (action,) = (action for action in menu.actions() if action.text() == text)
        action.trigger()
        self.wait()

    def markers_menu(self, text):
        self.menu(self.dock.markers.menu(), text)

    def choose(self, name, text):
        """Step through a list with the arrow keys."""
        box = self.window.findChild(QtWidgets.QComboBox, name)
        steps = box.findText(text, Qt.MatchStartsWith) - box.currentIndex()
        for _ in range(abs(steps)):
            QTest.keyClick(box, Qt.Key_Down if steps > 0 else Qt.Key_Up)
        self.wait()
        assert box.currentText().startswith(text)

    def type(self, name, text):
        field = self.dock.findChild(QtWidgets.QLineEdit, name)
        field.clear()
        QTest.keyClicks(field, text)

    def press(self, key, modifier=Qt.NoModifier):
        QTest.keyClick(self.viewer, key, modifier)

    def rows(self):
        table = self.tab.table
        cells = (
            [table.item(row, column) for column in range(table.columnCount())]
            for row in range(table.rowCount())
        )
        return {row[0].text(): [cell.text() for cell in row[1:] if cell] for row in cells}

    def _cell(self, station, column):
        self.window.tabs.setCurrentWidget(self.tab)
        table = self.tab.table
        box = table.visualItemRect(table.item(list(self.rows()).index(station), column))
        return (
            table.viewport(),
            Qt.LeftButton,
            Qt.NoModifier,
            QtCore.QPoint(box.left() + 9, box.center().y()),
        )

    def tick(self, station):
        QTest.mouseClick(*self._cell(station, 0))
        self.wait()

    def open_row(self, station):
        cell = self._cell(station, 1)
        QTest.mouseClick(*cell)
        QTest.mouseDClick(*cell)
        self.wait()

    def markers(self, name, station=None):
        return [
            marker
            for marker in self.viewer.get_markers()
            if getattr(marker, "_phasename", None) == name
            and station in (None, ".".join(next(iter(marker.nslc_ids))[:2]))
        ]

    def look_at(self, start, end):
        self.window.tabs.setCurrentIndex(0)
        self.viewer.show_all = False
        self.viewer.set_time_range(start, end)
        self.viewer.zoom_tracks(0.0, 100)
        pause()
        self.viewer.grab()  # the tracks are laid out by painting

    def point(self, station, time):
        viewer = self.viewer
        rows = (
            row
            for row, channels in viewer.track_to_nslc_ids.items()
            if any(".".join(c[:2]) == station and c[3].endswith("Z") for c in channels)
        )
        y = viewer.track_to_screen(next(rows) + 0.5)
        return QtCore.QPoint(round(viewer.time_projection(time)), round(y))

    def _move(self, point, buttons, modifier=Qt.NoModifier):
        # QTest.mouseMove only moves the cursor, and forgets the button that is down.
        where = point, self.viewer.mapToGlobal(point)
        event = QtGui.QMouseEvent(QtCore.QEvent.MouseMove, *where, Qt.NoButton, buttons, modifier)
        QtWidgets.QApplication.sendEvent(self.viewer, event)

    def drag(self, station, start, end, modifier=Qt.NoModifier):
        first, last = self.point(station, start), self.point(station, end)
        QTest.mousePress(self.viewer, Qt.LeftButton, modifier, first)
        self._move((first + last) / 2, Qt.LeftButton, modifier)
        self._move(last, Qt.LeftButton, modifier)
        QTest.mouseRelease(self.viewer, Qt.LeftButton, modifier, last)

    def select(self, station, time):
        QTest.mouseClick(self.viewer, Qt.LeftButton, pos=self.point(station, time))

    def pick(self, station, start, end=None):
        """Make a marker: double-click, then click or drag."""
        point = self.point(station, start)
        QTest.mouseDClick(self.viewer, Qt.LeftButton, pos=point)
        QTest.mouseRelease(self.viewer, Qt.LeftButton, pos=point)
        self.drag(station, start, end or start)


def _answer_dialog(file):
    dialog = QtWidgets.QApplication.activeModalWidget()
    if dialog is not None:
        field = dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit")
        field.setText(str(file))
        QTest.keyClick(field, Qt.Key_Return)
        if dialog.isVisible():
            dialog.reject()
