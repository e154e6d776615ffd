<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{{ say.language }}">
<id>{{ visit.index.scheme }}</id>
<title type="text">{{ say("changes") }} – {{ file_title[0] }}</title>
<updated>{{ moment(entries[0] if entries else none) }}</updated>
<author><name>{{ author }}</name></author>
<link rel="self" type="application/atom+xml" href="{{ visit.absolute(paths.tool('changes', format='atom', until=visit.parameter('until') or none, at=visit.parameter('at') or none)) }}"/>
<link rel="alternate" type="text/html" href="{{ visit.absolute(paths.tool('changes')) }}"/>
{% if following %}
<link rel="next" type="application/atom+xml" href="{{ visit.absolute(following) }}"/>
{% endif %}
{% for entry in entries %}
<entry>
<id>{{ entry.address }}</id>
<title type="text" xml:lang="{{ entry.tag }}">{{ entry.text }}</title>
<updated>{{ moment(entry) }}</updated>
<link rel="alternate" type="text/html" href="{{ visit.absolute(visit.link(entry.address, entry)) }}"/>
{% if visit.kind(entry) %}
<summary type="text">{{ visit.kind(entry) }}</summary>
{% endif %}
</entry>
{% endfor %}
</feed>
