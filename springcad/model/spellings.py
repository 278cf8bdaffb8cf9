"""What people and makers call the ends and the hand."""

from springcad.model.ends import Ends, Hand

END_SYNONYMS = {
    f"{coil} {finish}": ends
    for coils, unground, ground in (
        (("open", "plain"), Ends.OPEN, Ends.OPEN_GROUND),
        (("closed", "squared", "square"), Ends.CLOSED, Ends.CLOSED_GROUND),
    )
    for word in coils
    for coil in (word, f"{word} ends")
    for finish, ends in (
        ("", unground),
        ("not ground", unground),
        ("unground", unground),
        ("ground", ground),
        ("ground ends", ground),
    )
}
HAND_SYNONYMS = {
    word: hand for hand in Hand for word in (hand[0], f"{hand[0]}h", f"{hand} hand", f"{hand} handed")
}
