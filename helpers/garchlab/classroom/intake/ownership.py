"""Tell from the name of a file or folder whose hand-in it is.

Canvas (lib/content_zipper.rb) names a file `<name>[_LATE]_<user id>_<file id>_<file>`. The name is the
student's, surname first, or the group's, in lower case with only letters, digits and underscores left.

Moodle (mod/assign/classes/downloader.php) names a folder `<name>_<number>_assignsubmission_file`, or puts
that before each file's name. The name is the student's or the group's; the number is in no roster.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import PurePath

from garchlab._validation.messages import suggestion
from garchlab.classroom.students import Student, team_id, words

_CANVAS = re.compile(
    r"(?P<origin>(?P<name>\w*?)(?P<late>_LATE)?_(?P<user>\d+))_(?:\d+_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
_MOODLE = re.compile(r"(?P<origin>(?P<name>.+?)(?:_\d+)?)_assignsubmission_[a-z]+_?(?P<file>.*)")
# A shorter id would be found in names like "ps1 (1).ipynb".
_SHORTEST_ID_IN_A_NAME = 3


@dataclass(frozen=True)
class Label:
    """What a name says. Files with one `origin` were uploaded together; `file` is the student's own name."""

    origin: str
    file: str
    owners: frozenset[str]
    from_platform: bool = False
    late: bool = False


class Matcher:
    def __init__(self, submitters: dict[str, list[Student]]) -> None:
        self._students = [(owner, s) for owner, members in submitters.items() for s in members]
        self._by_id: dict[str, set[str]] = defaultdict(set)
        self._by_name: dict[str, set[tuple[str, Student]]] = defaultdict(set)
        self._by_team: dict[str, set[str]] = defaultdict(set)
        for owner, student in self._students:
            for key in filter(None, (owner, student.id, student.email)):
                self._by_id[key.casefold()].add(owner)
            # Any rotation, since "Ana Maria Silva" is also "Silva, Ana Maria" and "Maria Silva, Ana".
            parts = words(student.name)
            for start in range(len(parts)):
                self._by_name["".join(parts[start:] + parts[:start])].add((owner, student))
            if owner == student.team_id:
                for key in (student.team, owner):
                    self._by_team[_squeezed(key)].add(owner)

    def by_id(self, text: str) -> set[str]:
        """The submitter with this id, email address or team name."""
        key = text.strip().casefold()
        if key in self._by_id:
            return self._by_id[key]
        if key.isdigit() and (found := {o for o, s in self._students if s.id.lstrip("0") == key.lstrip("0")}):
            return found
        teams = self._by_team
        return teams.get(_squeezed(text)) or teams.get(_squeezed(team_id(text))) or set()

    def one(self, who: str) -> str:
        """The submitter that the instructor means by an id, an email address or a team's name."""
        owners = self.by_id(who)
        if len(owners) != 1:
            raise ValueError(
                f"{who!r} is not the id of one student or team.{suggestion(who, self._by_id)} "
                "`garchlab class roster DIR` lists them, and adds those in a FILE."
            )
        return next(iter(owners))

    def label(self, name: str, is_file: bool) -> Label:
        stem = PurePath(name).stem if is_file else name
        if found := _MOODLE.fullmatch(name):
            owners = self._moodle_owners(found["name"])
            return Label(found["origin"], found["file"], frozenset(owners), from_platform=True)
        if not self.by_id(stem) and (found := _CANVAS.fullmatch(name)):
            owners = self._canvas_owners(found["name"], found["user"])
            return Label(found["origin"], found["file"], frozenset(owners), True, bool(found["late"]))
        owners = self._whole(stem) or self._ids_within(stem)
        return Label(name, name if is_file else "", frozenset(owners))

    def _whole(self, text: str) -> set[str]:
        return self.by_id(text) or {owner for owner, _ in self._by_name.get(_squeezed(text), ())}

    def _ids_within(self, text: str) -> set[str]:
        text = text.casefold()
        found = [
            key
            for key in self._by_id
            if len(key) >= _SHORTEST_ID_IN_A_NAME
            and key in text
            and re.search(rf"(?<![^\W_]){re.escape(key)}(?![^\W_])", text)
        ]
        longest = [key for key in found if not any(key in other and key != other for other in found)]
        return {owner for key in longest for owner in self._by_id[key]}

    def _moodle_owners(self, name: str) -> set[str]:
        if owners := self._whole(name):
            return owners
        # Older releases name a group's folders "<group>-<member>".
        for dash in (at for at, character in enumerate(name) if character == "-"):
            group, member = name[:dash], name[dash + 1 :]
            groups = {_squeezed(s.team) for _, s in self._by_name.get(_squeezed(member), ())}
            if _squeezed(group) in groups and (owners := self.by_id(group) or self._whole(member)):
                return owners
        return self._ids_within(name)

    def _canvas_owners(self, name: str, user: str) -> set[str]:
        if owners := {owner for owner, student in self._students if student.canvas_id == user}:
            return owners
        # A roster's id may be Canvas's, or equal another person's Canvas id by chance: the name decides.
        namesakes = {o: s for o, s in self._by_name.get(_squeezed(name), ()) if not s.canvas_id}
        if owners := self.by_id(name) or {o for o, s in namesakes.items() if s.id == user} or set(namesakes):
            return owners
        for owner, student in self._students:
            # Canvas puts the surname first, and a roster either first or last.
            known = words(student.name)
            fits = not known or _squeezed(name).startswith((known[0], known[-1]))
            if student.id == user and not student.canvas_id and fits:
                return {owner}
        return set()


def _squeezed(text: str) -> str:
    return "".join(words(text))
