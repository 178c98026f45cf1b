- name: Manual
  href: ../README.md
- name: API
  href: ../out/api/
