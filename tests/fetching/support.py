def contents(folder):
    """Every file under the folder, hidden ones too, by its relative name."""
    files = sorted(each for each in folder.rglob("*") if each.is_file())
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in files}


def holds(result, docs):
    """Whether the folder has exactly these documents, unchanged."""
    return sorted(contents(result.folder).values()) == sorted(each.content for each in docs)


def missing(result):
    rows = result.missing.select("first", "last", "cause").rows()
    return [(str(first), str(last), cause) for first, last, cause in rows]


def said(result):
    return [(each.severity, each.code) for each in result.notes]
